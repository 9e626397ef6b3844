using System.CommandLine;
using Hark.Core.Search;
using Hark.IO.Audio;
using Hark.IO.Files;
using Hark.Tools.Evaluation;
using Hark.Tools.Profiling;
using Hark.Training.Corpora;

namespace Hark.Cli.Commands;

/// <summary><c>hark profile --budget</c>: the most accurate search settings that fit a share of the CPU.</summary>
internal static class ProfileBudget
{
    public static Option<double?> Budget { get; } = Options.Number(
        "--budget", "Find the most accurate settings that take at most this percentage of one core.", 0.001, 10_000);

    public static Option<string?> Manifest { get; } =
        Options.File("--manifest", "With --budget: the labelled recordings.");

    public static Option<string?> Output { get; } =
        Options.FileToWrite("--output", "With --budget: write the model with those settings.", "-o");

    public static bool IsWanted(ParseResult parsed) =>
        parsed.GetValue(Budget) is not null || (parsed.GetValue(Manifest) ?? parsed.GetValue(Output)) is not null;

    public static int Run(ParseResult parsed)
    {
        if (parsed.GetValue(Budget) is not { } budget || parsed.GetValue(Manifest) is not { } manifest)
        {
            throw new HarkException(null, "finding settings needs both --budget PERCENT and --manifest FILE.");
        }

        Recognizer usual = RecognizerSetup.Open(parsed, new());
        if (usual.Space.Ngrams is not null)
        {
            throw new HarkException(
                null,
                "--budget tunes a model for a grammar. With --lm, vary --beam and --max-tokens in `hark evaluate`.");
        }

        IReadOnlyList<ManifestRow> listed = ManifestRun.Read(parsed, manifest);
        if (parsed.GetValue(Output) is { } output)
        {
            OutputCheck.RefuseToReplace(output, listed.Select(row => row.Audio));
        }

        double seconds = 0;
        ManifestRow[] rows =
            [.. listed.Where(row => AudioInputs.TryRead(row.Audio, (_, audio) => seconds += Seconds(audio)))];
        if (seconds == 0)
        {
            throw new HarkException(manifest, "none of the recordings holds audio.");
        }

        List<Attempt> attempts = [.. BudgetSearch.Explore(usual.Model.Acoustics.Search, budget, search =>
        {
            Terminal.Progress($"trying {Describe(search)}");
            var recognizer = new Recognizer(usual.Model.With(search), usual.Space, usual.Options);
            TimeSpan before = Environment.CpuUsage.TotalTime;
            RecognitionResult[] results = Array.ConvertAll(rows, row => recognizer.Recognize(row.Audio));
            double percent = 100 * (Environment.CpuUsage.TotalTime - before).TotalSeconds / seconds;
            return new Attempt(
                search, percent, new Scorecard([.. rows.Zip(results, (row, result) => new Trial(row, result))]));
        })];
        Attempt? best = BudgetSearch.Best(attempts, budget);
        if (best is not null)
        {
            Save(usual.Model, best.Search, parsed.GetValue(Output));
        }

        Print(attempts, best, budget, parsed.GetValue(Options.Json));
        if (best is null)
        {
            Terminal.Error(
                $"no settings fit {budget}% of a core; the cheapest take {attempts.Min(a => a.CpuPercent):0.###}%.");
        }

        return best is null || rows.Length < listed.Count ? ExitCode.InputFailed : ExitCode.Done;
    }

    private static double Seconds(AudioReader audio)
    {
        Span<float> block = stackalloc float[4096];
        long samples = 0;
        for (int read; (read = audio.Read(block)) > 0;)
        {
            samples += read;
        }

        return samples / (double)audio.SampleRate;
    }

    private static void Print(List<Attempt> attempts, Attempt? best, double budget, bool asJson)
    {
        var report = new Report(
            ["stride", "beam", "max_tokens", "cpu_percent", "mistakes", "correct", "false_accept", "wer", "verdict"]);
        foreach (Attempt attempt in attempts)
        {
            (SearchOptions search, double percent, Scorecard card) = attempt;
            report.Add(
                search.FrameStride, search.Beam, search.MaxTokens, Report.Fixed(percent, 3), attempt.Mistakes,
                Report.Fixed(card.Correct?.Percent, 1), Report.Fixed(card.FalseAccepts?.Percent, 1),
                Report.Fixed(card.WordError?.Percent, 1),
                attempt == best ? "best" : percent <= budget ? "fits" : "over");
        }

        report.Print(asJson);
    }

    private static void Save(Model model, SearchOptions search, string? path)
    {
        if (path is not null)
        {
            OutputFile.Write(path, model.File.With(SearchOptions.Tag, search.Write()));
        }

        Terminal.Progress($"best: {Describe(search)}. " +
            (path is null ? "Add -o FILE to write a model with these settings." : $"Use them with --model {path}."));
    }

    private static string Describe(SearchOptions search) =>
        $"stride {search.FrameStride}, beam {search.Beam}, {search.MaxTokens} tokens";
}
