using System.CommandLine;
using Hark.Core.Numerics;
using Hark.Tools.Evaluation;
using Hark.Tools.Plots;
using Hark.Training.Corpora;
using Hark.Training.Recipes;
using Hark.Training.Units;

namespace Hark.Cli.Commands;

/// <summary>
/// The part of <c>hark evaluate</c> that trains on some of a manifest and tests on the rest, in turn.
/// </summary>
internal static class EvaluateFolds
{
    private const int MaxNumberedFolds = 20;

    private static readonly string[] Columns =
    [
        "unit_kind", "folds", "word_accuracy", "interval_90", "interval_95", "correct", "correct_interval_90", "bytes",
    ];

    private static readonly Option<int?> FoldCount = Options.Number(
        "--folds",
        "Cross-validate: train on all folds but one and test on that, in turn. [default: 5]",
        2,
        Folds.Limit);

    private static readonly Option<bool> BySpeaker = new("--by-speaker")
    {
        Description = "Cross-validate on speakers who were not trained on, by default one at a time.",
    };

    private static readonly Option<string?> Units = Options.Text(
        "--units",
        "KINDS",
        "Cross-validate and compare these kinds of unit, such as word,phone or all. [default: word]");

    public static void AddTo(Command command) =>
        Array.ForEach([FoldCount, BySpeaker, Units, ManifestRun.Threads, .. RecipeOptions.All], command.Add);

    public static bool IsAsked(ParseResult parsed)
    {
        bool asked = Options.FirstGiven(parsed, [FoldCount, BySpeaker, Units]) is not null;
        return !asked && Options.FirstGiven(parsed, RecipeOptions.All) is { } stray
            ? throw new HarkException(null, $"{stray.Name} needs --folds, --by-speaker or --units.")
            : asked;
    }

    /// <summary>Runs it, unless one of the options that mean nothing here was given.</summary>
    public static int Run(ParseResult parsed, string[] manifests, string? plotPath, Option[] unused)
    {
        if (manifests is not [var manifest] || Options.FirstGiven(parsed, unused) is not null)
        {
            string names = string.Join(", ", unused.Select(option => option.Name));
            throw new HarkException(null, $"cross-validation takes one manifest, and none of {names}.");
        }

        string[] kinds = Kinds(parsed.GetValue(Units) ?? "word");
        IReadOnlyList<ManifestRow> rows = ManifestRun.Read(parsed, manifest);
        Workers workers = ManifestRun.NewWorkers(parsed);
        Fold[] folds = parsed.GetValue(BySpeaker)
            ? Folds.BySpeaker(rows, parsed.GetValue(FoldCount), manifest)
            : Folds.ByRecording(rows, parsed.GetValue(FoldCount), manifest);

        // Every fold would name the same faults again.
        var warned = new HashSet<string>();
        var log = new TrainingLog(manifest, warn: warning =>
        {
            if (warned.Add(warning))
            {
                Terminal.Warning(warning);
            }
        });
        var table = new Report(Columns);
        List<(string Name, double[] Scores)> lines = [];
        bool failed = false;
        foreach (string kind in kinds)
        {
            var trainer = new Trainer(RecipeOptions.Read(parsed, kind), workers, log);
            (Scorecard Card, int Bytes)[] results =
                Array.ConvertAll(folds, fold => Try(parsed, trainer, fold, $"{kind}, fold {fold.Name}"));
            double[] scores = [.. results.Select(result => Accuracy(result.Card)).OfType<double>()];
            if (scores.Length < 2
                || new Scorecard([.. results.SelectMany(result => result.Card.Trials)]).Correct is not { } correct)
            {
                throw new HarkException(manifest, "fewer than two folds have a recording with a transcript.");
            }

            double mean = scores.Average(), interval = ThesisIntervals.OverFolds(scores);
            double[] percents =
            [
                mean, interval, ThesisIntervals.OverFolds(scores, 0.95),
                correct.Percent, ThesisIntervals.OverTrials(correct.Percent, correct.Total),
            ];
            int bytes = (int)results.Average(result => result.Bytes);
            table.Add([kind, scores.Length, .. percents.Select(percent => Report.Fixed(percent, 2)), bytes]);
            lines.Add((
                $"{kind}: {mean:0.0} ± {interval:0.0}",
                Array.ConvertAll(results, result => Accuracy(result.Card) ?? double.NaN)));
            failed |= results.Sum(result => result.Card.Trials.Count) < rows.Count;
        }

        if (plotPath is not null)
        {
            Plot(Path.GetFileName(manifest), lines).Save(plotPath);
        }

        table.Print(parsed.GetValue(Options.Json));
        return failed ? ExitCode.InputFailed : ExitCode.Done;
    }

    private static LinePlot Plot(string name, List<(string Name, double[] Scores)> lines)
    {
        int folds = lines[0].Scores.Length;
        double least = lines.SelectMany(line => line.Scores).Where(double.IsFinite).Min();
        var empty = new LinePlot(
            $"{name}: word accuracy by kind of unit",
            new Axis("Fold held out", Min: 1, Max: folds)
            {
                Ticks = folds <= MaxNumberedFolds ? Arrays.Of(folds, i => i + 1.0) : null,
            },
            new Axis("Word accuracy, %", Min: 5 * Math.Ceiling((least / 5) - 1), Max: 100));
        return lines.Aggregate(
            empty, (plot, line) => plot.Add(line.Name, line.Scores.Select((score, i) => (i + 1.0, score))));
    }

    private static string[] Kinds(string list)
    {
        string[] kinds = list == "all"
            ? UnitOptions.KindNames
            : [.. list.Split(',', StringSplitOptions.TrimEntries).Distinct()];
        return kinds.Except(UnitOptions.KindNames).FirstOrDefault() is { } unknown
            ? throw new HarkException(
                null, $"--units takes all, or some of {string.Join(',', UnitOptions.KindNames)}, not \"{unknown}\".")
            : kinds;
    }

    private static double? Accuracy(Scorecard card) => 100 - card.WordError?.Percent;

    // With no grammar or language model, the choice is among the transcripts that were trained on.
    private static (Scorecard Card, int Bytes) Try(ParseResult parsed, Trainer trainer, Fold fold, string name)
    {
        TrainedModel trained = trainer.Train(fold.Training);
        Model model = trained.Open(name);
        var options = new RecognizerOptions { Threshold = parsed.GetValue(Options.Threshold) ?? 0 };
        Recognizer recognizer = LanguageModelOptions.Load(parsed, model) is { } language
            ? new Recognizer(language, options)
            : parsed.GetValue(Options.Grammar) is null ? new Recognizer(model, trained.Phrases(), options)
            : new Recognizer(model, GrammarOption.Load(parsed), options);
        var card = new Scorecard(ManifestRun.Recognize(recognizer, fold.Test));
        Terminal.Progress($"{name}: word accuracy {Accuracy(card):0.0}% on {card.Commands} recordings");
        return (card, trained.Bytes.Length);
    }
}
