using System.CommandLine;
using Hark.Core.Storage;
using Hark.IO.Files;
using Hark.Training.Adaptation;
using Hark.Training.Corpora;

namespace Hark.Cli.Commands;

internal static class AdaptCommand
{
    private static readonly Option<string?> Method = Options.Choice(
        "--method",
        "MLLR moves all sounds together; MAP refines those that were recorded. [default: both]",
        "mllr",
        "map",
        "both");

    public static Command Create()
    {
        var command = new Command(
            "adapt",
            "Fit a model to a voice or a microphone, from transcribed recordings.\n" +
            "Example: hark adapt my-voice.tsv -o mine.hark")
        {
            ManifestRun.Path, Options.Output, Method, Options.Model, Options.Dictionary, Options.Language,
            ManifestRun.Threads, Options.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        Model model = Options.OpenModel(parsed);
        (IReadOnlyList<ManifestRow> rows, Workers workers, TrainingLog log) = ManifestRun.Open(parsed);
        string output = parsed.GetRequiredValue(Options.Output);
        AdaptationMethods methods = parsed.GetValue(Method) switch
        {
            "mllr" => AdaptationMethods.Mllr,
            "map" => AdaptationMethods.Map,
            _ => AdaptationMethods.Both,
        };
        (byte[] bytes, Recording[] used) = new Adapter(model, methods, workers, log).Adapt(rows);
        var adapted = new Model(new ModelFile(bytes, output));
        OutputFile.Write(output, bytes);
        return TrainingReport.Print(parsed, adapted, used, log);
    }
}
