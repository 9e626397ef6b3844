using System.CommandLine;
using System.Globalization;
using Hark.Core.Ngrams;
using Hark.Core.Search;
using Hark.Ngrams;
using Hark.Training;
using Hark.Training.Evaluation;
using Hark.Training.Plots;

namespace Hark.Cli.Commands;

internal static class LmCurveCommand
{
    private static readonly Argument<string> Arpa = new("ARPA") { Description = "A language model." };

    private static readonly Argument<string> Recordings =
        new("MANIFEST") { Description = "Recordings and their text." };

    private static readonly Option<string?> Beams = new("--beams")
    {
        Description = "The beams to try, in nats, between commas. [default: four up to the usual one]",
        HelpName = "LIST",
    };

    private static readonly Option<string?> Plot = Options.File("--plot", "Draw word error against CPU time, as SVG.");

    public static Command Create()
    {
        var command = new Command(
            "curve",
            "Measure word error and CPU time as the beam varies, with and without look-ahead.\n" +
            "Example: hark lm curve requests.arpa requests.tsv --beams 60,80,100 --plot beams.svg")
        {
            Arpa, Recordings, Beams, Plot, Options.Model, Options.Dictionary, Options.Language, Options.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        Model model = Options.OpenModel(parsed);
        SearchOptions usual = LanguageModel.SearchFor(model);
        float[] beams = parsed.GetValue(Beams) is { } list
            ? [.. list.Split(',').Select(ParseBeam).Order()]
            : Many.Of(4, step => MathF.Round(usual.Beam * (step + 3) / 6));
        (string arpa, string manifest) = (parsed.GetRequiredValue(Arpa), parsed.GetRequiredValue(Recordings));
        NgramTable table = NgramFile.Read(arpa);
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
                report.Add(lookAhead, beam, Math.Round(errors, 1), Math.Round(seconds, 2));
            }

            plot.Add(lookAhead ? "with look-ahead" : "without look-ahead", points, dashed: !lookAhead);
        }

        report.Print(parsed.GetValue(Options.Json));
        if (parsed.GetValue(Plot) is { } path)
        {
            plot.Save(path);
        }

        return allRead ? ExitCode.Done : ExitCode.InputFailed;
    }

    private static float ParseBeam(string text) =>
        float.TryParse(text, CultureInfo.InvariantCulture, out float beam) && beam is >= 1 and <= 2000
            ? beam
            : throw new HarkException(null, $"--beams takes numbers from 1 to 2000, not \"{text}\".");
}
