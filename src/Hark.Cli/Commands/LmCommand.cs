using System.CommandLine;
using System.IO.Compression;
using System.Text;
using Hark.Core.Ngrams;
using Hark.IO.Files;
using Hark.IO.Text;
using Hark.Ngrams;
using Hark.Training.Ngrams;

namespace Hark.Cli.Commands;

internal static class LmCommand
{
    private static readonly Argument<string[]> Texts =
        Options.Argument<string[]>("FILE", "Example sentences, one a line.", ArgumentArity.OneOrMore);

    private static readonly Argument<string> Arpa =
        Options.Argument<string>("ARPA", "A language model, plain or gzipped.", ArgumentArity.ExactlyOne);

    private static readonly Option<int?> Order = Options.Number(
        "--order", "The most words in an n-gram. [default: 3]", 1, NgramTable.MaxOrder);

    public static Command Create()
    {
        var build = new Command(
            "build",
            "Make a smoothed trigram from example sentences, as .arpa, .arpa.gz or .hark.\n" +
            "Example: hark lm build requests.txt -o requests.arpa")
        {
            Texts, Order, Options.Output, Options.Model, Options.Language, Options.Json,
        };
        build.SetAction(Build);
        var pack = new Command(
            "pack",
            "Quantize a language model into a copy of an acoustic model, which then needs no --lm.\n" +
            "Example: hark lm pack requests.arpa -o requests.hark")
        {
            Arpa, Options.Output, Options.Model, Options.Language, Options.Json,
        };
        pack.SetAction(Pack);
        return new Command("lm", "Make n-gram language models.\nExample: hark lm build requests.txt -o requests.arpa")
        {
            build, pack, LmCurveCommand.Create(),
        };
    }

    private static int Build(ParseResult parsed)
    {
        List<string[]> sentences = ExampleSentences.Read(parsed.GetRequiredValue(Texts), Options.Legacy(parsed));
        string text = ArpaWriter.Estimate(sentences, parsed.GetValue(Order) ?? 3);
        string output = parsed.GetRequiredValue(Options.Output);
        NgramTable table = ArpaReader.Read(TextFile.Lines(text).Select(line => line.Text), output);
        return Save(parsed, table, Path.GetExtension(output).ToUpperInvariant() switch
        {
            ".HARK" => InModel(parsed, table),
            ".GZ" => Gzip(text),
            _ => Encoding.UTF8.GetBytes(text),
        });
    }

    private static int Pack(ParseResult parsed)
    {
        NgramTable table = NgramFile.Read(parsed.GetRequiredValue(Arpa), Options.Legacy(parsed));
        return Save(parsed, table, InModel(parsed, table));
    }

    private static byte[] InModel(ParseResult parsed, NgramTable table) =>
        Model.Open(parsed.GetValue(Options.Model), null, null).File.With(NgramTable.Tag, table.Write());

    private static byte[] Gzip(string text)
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Optimal))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return bytes.ToArray();
    }

    private static int Save(ParseResult parsed, NgramTable table, byte[] bytes)
    {
        string output = parsed.GetRequiredValue(Options.Output);
        OutputFile.Write(output, bytes);
        List<int> counts = table.CountByOrder();
        if (parsed.GetValue(Options.Json))
        {
            Terminal.Json(line =>
            {
                line.WriteString("file", output);
                line.WriteStartArray("ngrams");
                counts.ForEach(line.WriteNumberValue);
                line.WriteEndArray();
                line.WriteNumber("bytes", bytes.Length);
            });
        }
        else
        {
            string grams = string.Join(", ", counts.Select((count, i) => $"{count:N0} {i + 1}-grams"));
            Terminal.Line($"{output}: {grams}; {bytes.Length:N0} bytes");
        }

        return ExitCode.Done;
    }
}
