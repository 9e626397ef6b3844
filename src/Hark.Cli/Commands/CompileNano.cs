using System.CommandLine;
using System.Text.Json;
using Hark.IO.Files;
using Hark.Nano;
using Hark.Tools.Evaluation;
using Hark.Tools.Nano;
using Hark.Training.Corpora;

namespace Hark.Cli.Commands;

/// <summary><c>hark compile --target nano</c>: writes a bundle, and says what it asks of a board.</summary>
internal static class CompileNano
{
    private static readonly BundleOptions Defaults = new();

    private static readonly Option<int?> Stride = Options.Number(
        "--stride", $"For nano: analyse one frame in N. [default: {Defaults.Stride}]", 1, SpeechFinder.MaxStride);

    private static readonly Option<double?> Beam = Options.Number<double>(
        "--beam", $"For nano: drop paths this many nats behind the best. [default: {Defaults.Beam}]", 1, 2000);

    private static readonly Option<double?> Seconds = Options.Number(
        "--max-seconds", $"For nano: the longest speech. [default: {Defaults.SpeechSeconds}]", 0.5, 10);

    private static readonly Option<int?> Gaussians = Options.Number(
        "--max-gaussians",
        "For nano: merge the Gaussians down to this many, of 162 bytes each. " +
        $"[default: {BundleOptions.GaussiansPerWord} a word, and at least {BundleOptions.LeastGaussians}]",
        1,
        100_000);

    private static readonly Option<string?> Recordings = Options.File(
        "--manifest", "For nano: recordings to try the bundle on, for its accuracy and its work.");

    /// <summary>The options that only this target takes.</summary>
    public static Option[] Own { get; } = [Stride, Beam, Seconds, Gaussians, Options.Threshold, Recordings];

    public static int Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(Options.Output);
        Grammar grammar = GrammarOption.Load(parsed);
        IReadOnlyList<ManifestRow> rows =
            parsed.GetValue(Recordings) is { } manifest ? ManifestRun.Read(parsed, manifest) : [];
        CompiledBundle bundle = BundleCompiler.Compile(Options.OpenModel(parsed), grammar, new BundleOptions
        {
            MostGaussians = parsed.GetValue(Gaussians),
            Stride = parsed.GetValue(Stride) ?? Defaults.Stride,
            Beam = parsed.GetValue(Beam) ?? Defaults.Beam,
            SpeechSeconds = parsed.GetValue(Seconds) ?? Defaults.SpeechSeconds,
            Threshold = parsed.GetValue(Options.Threshold) ?? Defaults.Threshold,
        });
        if (bundle.LacksMeanings)
        {
            Terminal.Warning(
                $"{parsed.GetValue(Options.Grammar)}: the grammar has more than {Phrasebook.MaxSentences} sentences, " +
                "or very long ones, so the bundle gives words but no intents or slots.");
        }

        if (path.EndsWith(".cs", StringComparison.OrdinalIgnoreCase))
        {
            OutputFile.Write(path, bundle.ToSource());
        }
        else
        {
            OutputFile.Write(path, bundle.ToBytes());
        }

        var tester = new BundleTrials(bundle, grammar);
        List<Trial> trials = ManifestRun.Try(rows, tester.Run);
        Scorecard? card = trials.Count > 0 ? new Scorecard(trials) : null;
        if (parsed.GetValue(Options.Json))
        {
            Terminal.Json(json =>
            {
                json.WriteString("file", path);
                Write(json, bundle, card, tester.OperationsPerSecond);
            });
        }
        else
        {
            Print(bundle, card, tester.OperationsPerSecond);
        }

        return trials.Count == rows.Count ? ExitCode.Done : ExitCode.InputFailed;
    }

    private static void Print(CompiledBundle bundle, Scorecard? card, long perSecond)
    {
        var recognizer = new NanoRecognizer(bundle.Words);
        Terminal.Line($"flash       {bundle.FlashBytes:N0} bytes");
        Terminal.Line($"RAM         {bundle.MeasureRamBytes():N0} bytes, with the bundle and without the recording");
        Terminal.Line($"audio       {recognizer.SampleRate:N0} Hz");
        Terminal.Line(
            $"operations  {recognizer.FrontEndOperationsPerFrame:N0} a frame for features, " +
            $"and up to {recognizer.MostSearchOperationsPerFrame:N0} for scores and search");
        if (card is not null)
        {
            Terminal.Line($"measured    {perSecond:N0} operations for each second of audio\n");
            EvaluationReport.Print(card);
        }
    }

    private static void Write(Utf8JsonWriter json, CompiledBundle bundle, Scorecard? card, long perSecond)
    {
        var recognizer = new NanoRecognizer(bundle.Words);
        json.WriteNumber("flash_bytes", bundle.FlashBytes);
        json.WriteNumber("ram_bytes", bundle.MeasureRamBytes());
        json.WriteNumber("sample_rate", recognizer.SampleRate);
        json.WriteNumber("feature_operations_per_frame", recognizer.FrontEndOperationsPerFrame);
        json.WriteNumber("max_search_operations_per_frame", recognizer.MostSearchOperationsPerFrame);
        if (card is not null)
        {
            json.WriteNumber("operations_per_second", perSecond);
            EvaluationReport.Write(json, card);
        }
    }
}
