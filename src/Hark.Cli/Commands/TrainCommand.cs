using System.CommandLine;
using Hark.Phonetics.Files;
using Hark.Training;
using Hark.Training.Corpora;
using Hark.Training.Recipes;
using Hark.Training.Units;

namespace Hark.Cli.Commands;

internal static class TrainCommand
{
    private static readonly Option<string?> Units = TrainingSetup.Choice(
        "--units", "What gets a model. Whole words need no dictionary. [default: word]", UnitOptions.KindNames);

    private static readonly Option<string?> LexiconPath =
        Options.File("--write-lexicon", "Also write each word's units, as a dictionary.");

    private static readonly Option<bool> Quality = new("--quality")
    {
        Description = "Also list how often each unit is heard for what it is, weakest first.",
    };

    public static Command Create()
    {
        var command = new Command(
            "train",
            "Train a model on transcribed recordings. If it is stopped, the same command goes on from there.\n" +
            "Example: hark train takes.tsv --units word -o kiosk.hark")
        {
            TrainingSetup.ManifestPath, Units, Options.Output, Options.Language, Options.Dictionary,
            LexiconPath, Quality, TrainingSetup.Threads, Options.Json,
        };
        Array.ForEach(TrainingSetup.ModelOptions, command.Add);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        TrainingOptions options = TrainingSetup.Read(parsed, TrainingSetup.KindOf(parsed.GetValue(Units) ?? "word"));
        (IReadOnlyList<ManifestRow> rows, Workers workers, Journal journal) = TrainingSetup.Open(parsed);
        string output = TrainingSetup.Output(parsed, [journal.Manifest, .. rows.Select(row => row.Audio)]);
        string? checkpoint = Path.GetFullPath(output).StartsWith("/dev/", StringComparison.Ordinal)
            ? null
            : Checkpoint.PathFor(output);
        TrainedModel trained = new Trainer(options, workers, journal).Train(rows, checkpoint);
        Model model = trained.Open(output);
        OutputFile.Write(output, trained.Bytes);
        if (checkpoint is not null)
        {
            File.Delete(checkpoint);
        }

        if (parsed.GetValue(LexiconPath) is { } lexicon)
        {
            OutputFile.Write(lexicon, trained.Units.LexiconText());
        }

        if (parsed.GetValue(Quality))
        {
            UnitQuality.Measure(model, trained.Recordings, workers)
                .Aggregate(new Report(["unit", "occurrences", "percent", "weak", "heard_as"]), (report, unit) =>
                    report.Add(unit.Unit, unit.Occurrences, Math.Round(unit.Percent, 1), unit.IsWeak, unit.HeardAs))
                .Print(parsed.GetValue(Options.Json));
        }

        return TrainingSetup.Summarize(parsed, model, trained.Recordings, journal);
    }
}
