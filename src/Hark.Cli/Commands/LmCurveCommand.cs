using System.CommandLine;
using System.Globalization;
using Hark.Core.Ngrams;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.Ngrams;
using Hark.Tools.Evaluation;
using Hark.Tools.Plots;
using Hark.Training.Corpora;

namespace Hark.Cli.Commands;

internal static class LmCurveCommand
{
    private const int MaxBeams = 20;

    private static readonly Argument<string> Arpa =
        Options.Argument<string>("ARPA", "A language model.", ArgumentArity.ExactlyOne);

    private static readonly Option<string?> Beams = Options.Text(
        "--beams", "LIST", "The beams to try, in nats, between commas. [default: four up to the usual one]");

    private static readonly Option<string?> Plot =
        Options.FileToWrite("--plot", "Draw word error against CPU time, as SVG.");

    public static Command Create()
    {
        var command = new Command(
            "curve",
            "Measure word error and CPU time as the beam varies, with and without look-ahead.\n" +
            "Example: hark lm curve requests.arpa requests.tsv --beams 60,80,100 --plot beams.svg")
        {
            Arpa, ManifestRun.Path, Beams, Plot, Options.Model, Options.Dictionary, Options.Language, Options.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        Model model = Options.OpenModel(parsed);
        SearchOptions usual = LanguageModel.SearchFor(model);
        float[] beams = parsed.GetValue(Beams) is { } list
            ? ParseBeams(list)
            : Arrays.Of(4, step => MathF.Round(usual.Beam * (step + 3) / 6));
        (string arpa, string manifest) = (parsed.GetRequiredValue(Arpa), parsed.GetRequiredValue(ManifestRun.Path));
        NgramTable table = NgramFile.Read(arpa, Options.Legacy(parsed));
        IReadOnlyList<ManifestRow> rows = ManifestRun.Read(parsed, manifest);
        var report = new Report(["look_ahead", "beam", "wer", "cpu_s"]);
        var plot = new LinePlot(
            $"Word error on {Path.GetFileNameWithoutExtension(manifest)}, beams {string.Join(", ", beams)}",
            new Axis("CPU time for recognition, s", Min: 0),
            new Axis("Word error, %"));
        bool allRead = true;
        foreach (bool lookAhead in (bool[])[true, false])
        {
            var points = new List<(double, double)>();
            foreach (float beam in beams)
            {
                var recognizer =
                    new Recognizer(new LanguageModel(table, arpa, model.With(usual with { Beam = beam }), lookAhead));
                TimeSpan before = Environment.CpuUsage.TotalTime;
                List<Trial> trials = ManifestRun.Recognize(recognizer, rows);
                double seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
                double errors = new Scorecard(trials).WordError?.Percent
                    ?? throw new HarkException(manifest, "no recording that could be read has a text.");
                allRead &= trials.Count == rows.Count;
                points.Add((seconds, errors));
                report.Add(lookAhead, beam, Report.Fixed(errors, 1), Report.Fixed(seconds, 2));
            }

            plot.Add(lookAhead ? "with look-ahead" : "without look-ahead", points, dashed: !lookAhead);
        }

        if (parsed.GetValue(Plot) is { } path)
        {
            plot.Save(path);
        }

        report.Print(parsed.GetValue(Options.Json));
        return allRead ? ExitCode.Done : ExitCode.InputFailed;
    }

    private static float[] ParseBeams(string list) => list.Split(',') is { Length: <= MaxBeams } beams
        ? [.. beams.Select(ParseBeam).Order()]
        : throw new HarkException(null, $"--beams takes at most {MaxBeams} numbers.");

    private static float ParseBeam(string text) =>
        float.TryParse(text, CultureInfo.InvariantCulture, out float beam) && beam is >= 1 and <= 2000
            ? beam
            : throw new HarkException(null, $"--beams takes numbers from 1 to 2000, not \"{text}\".");
}
