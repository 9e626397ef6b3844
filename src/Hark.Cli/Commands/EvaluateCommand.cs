using System.CommandLine;
using System.Text.Json;
using Hark.Grammars.Syntax;
using Hark.Tools.Evaluation;
using Hark.Training.Corpora;

namespace Hark.Cli.Commands;

internal static class EvaluateCommand
{
    private const double DefaultFalseAcceptPercent = 1;

    private static readonly Argument<string[]> Manifests = Options.Argument<string[]>(
        "MANIFEST",
        "Tables of recordings. A row with no text and no intent must be rejected.",
        ArgumentArity.ZeroOrMore);

    private static readonly Option<string[]> Reject = new("--reject")
    {
        Description = "A manifest whose recordings must all be rejected, whatever their text. May be repeated.",
        HelpName = "MANIFEST",
    };

    private static readonly Option<double?> FalseAccepts = Options.Number<double>(
        "--false-accepts", "Suggest a threshold for at most this percentage of false accepts. [default: 1]", 0, 100);

    private static readonly Option<string?> Plot =
        Options.FileToWrite("--plot", "Draw misses against false accepts as SVG.");

    private static readonly Option<string?> Results = Options.File(
        "--results", "Score these saved lines of `hark recognize --json`, instead of recognizing.");

    private static readonly Option<bool> Mistakes =
        new("--mistakes") { Description = "List each recording that went wrong." };

    public static Command Create()
    {
        var command = new Command(
            "evaluate",
            "Measure accuracy and false accepts on labelled recordings, and suggest a threshold; " +
            "or cross-validate training.\n" +
            "Example: hark evaluate -g samples/home.gram samples/home.tsv --plot trade-off.svg")
        {
            Manifests, Options.Grammar, Reject, FalseAccepts, Plot, Mistakes, Results,
            Options.NoCourtesy,
            Options.Model, Options.Dictionary, Options.Language, Options.Threshold, Options.Json,
            IntentThresholdOption.Option,
        };
        LanguageModelOptions.AddTo(command);
        EvaluateFolds.AddTo(command);
        command.SetAction(parsed => EvaluateFolds.IsAsked(parsed)
            ? EvaluateFolds.Run(
                parsed,
                parsed.GetValue(Manifests) ?? [],
                parsed.GetValue(Plot),
                [Reject, FalseAccepts, Mistakes, Results, Options.Model])
            : Run(parsed));
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        List<ManifestRow> rows = ReadRows(parsed);
        List<Trial> trials = parsed.GetValue(Results) is { } saved
            ? Replay(parsed, saved, rows)
            : Recognize(parsed, rows);
        if (trials.Count < rows.Count)
        {
            Terminal.Warning(
                $"{rows.Count - trials.Count:N0} of {rows.Count:N0} recordings failed, and are not counted.");
        }

        if (trials.Count > 0)
        {
            Report(parsed, new Scorecard(trials));
        }

        return trials.Count < rows.Count ? ExitCode.InputFailed : ExitCode.Done;
    }

    private static List<ManifestRow> ReadRows(ParseResult parsed)
    {
        List<ManifestRow> rows =
        [
            .. Read(parsed.GetValue(Manifests)),
            .. Read(parsed.GetValue(Reject)).Select(row => row with { Text = "", Intent = "" }),
        ];
        return rows.Count > 0
            ? rows
            : throw new HarkException(null, "no manifest was given. Add --help for the usage.");

        IEnumerable<ManifestRow> Read(string[]? paths) =>
            (paths ?? []).SelectMany(path => ManifestRun.Read(parsed, path));
    }

    private static List<Trial> Recognize(ParseResult parsed, List<ManifestRow> rows)
    {
        Recognizer recognizer = RecognizerSetup.Open(parsed, new());
        List<Trial> trials = ManifestRun.Recognize(recognizer, rows);
        if (trials.FindAll(IsForeign) is [var first, ..] foreign)
        {
            Terminal.Warning($"the grammar lacks {foreign.Count:N0} of the texts, such as \"{first.Row.Text}\". " +
                "If they are no commands, empty them or give the manifest with --reject.");
        }

        return trials;

        bool IsForeign(Trial trial) =>
            trial is { Outcome: not Outcome.Correct, Row.Intent: "", SaidWords: > 0 and <= Limits.SentenceWords }
            && recognizer.Space.Meaning(Trial.Keys(trial.Row.Text)) is null;
    }

    private static List<Trial> Replay(ParseResult parsed, string path, List<ManifestRow> rows)
    {
        if (parsed.GetValue(Options.Threshold) is not null)
        {
            throw new HarkException(null, "saved results are already accepted or rejected: leave out --threshold.");
        }

        SavedResults saved = SavedResults.Read(path, rows);
        List<Trial> trials = rows.ConvertAll(row => new Trial(row, saved.Of(row.Audio)));
        if (saved.Missing > 0)
        {
            Terminal.Warning(
                $"{path}: {saved.Missing:N0} of {rows.Count:N0} recordings have no result, and count as rejected.");
        }

        return trials;
    }

    private static void Report(ParseResult parsed, Scorecard card)
    {
        var tradeOff = new TradeOff(card);
        double wanted = parsed.GetValue(FalseAccepts) ?? DefaultFalseAcceptPercent;
        OperatingPoint? suggested = tradeOff.Suggest(wanted);
        if (parsed.GetValue(Plot) is { } image)
        {
            string manifest = parsed.GetValue(Manifests)?.FirstOrDefault() ?? parsed.GetRequiredValue(Reject)[0];
            tradeOff.Plot(Path.GetFileName(manifest), suggested).Save(image);
        }

        bool asJson = parsed.GetValue(Options.Json);
        foreach (Trial trial in parsed.GetValue(Mistakes) ? card.Trials : [])
        {
            EvaluationReport.PrintMistake(trial, asJson);
        }

        if (asJson)
        {
            Terminal.Json(json =>
            {
                EvaluationReport.Write(json, card);
                WriteSuggestion(json, suggested);
            });
        }
        else
        {
            EvaluationReport.Print(card);
            if (card.Others > 0 || parsed.GetValue(FalseAccepts) is not null)
            {
                Terminal.Line("\n" + Suggestion(card, suggested, wanted));
            }
        }
    }

    private static string Suggestion(Scorecard card, OperatingPoint? point, double wanted)
    {
        if (point is not { FalseAccepts: { } rate })
        {
            return card.Others == 0
                ? "Choosing a threshold needs recordings that must be rejected: add some with --reject."
                : $"No threshold keeps false accepts to {wanted}%.";
        }

        string correct = point.Correct is null ? "" : $"{point.Correct.Percent:0.0}% correct, ";
        // With none of n accepted, the rate is under 3 / n with 95% confidence.
        double needed = Math.Ceiling(300 / wanted);
        string caution = card.Others >= needed || wanted == 0 ? ""
            : $"\nThat is a rough guide: showing {wanted}% takes {needed:N0} or more recordings to reject.";
        return $"For at most {wanted}% false accepts, use --threshold {point.Threshold}: " +
            $"{correct}{rate.Percent:0.0}% false accepts ({EvaluationReport.Interval(rate)}).{caution}";
    }

    private static void WriteSuggestion(Utf8JsonWriter json, OperatingPoint? point)
    {
        if (point is null)
        {
            json.WriteNull("suggested");
            return;
        }

        json.WriteStartObject("suggested");
        json.WriteNumber("threshold", point.Threshold);
        EvaluationReport.WriteRates(
            json, ("correct", point.Correct), ("wrong", point.Wrong), ("false_accept", point.FalseAccepts));
        json.WriteEndObject();
    }
}
