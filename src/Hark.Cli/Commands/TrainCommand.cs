using System.CommandLine;
using Hark.IO.Files;
using Hark.Training.Corpora;
using Hark.Training.Recipes;
using Hark.Training.Units;

namespace Hark.Cli.Commands;

internal static class TrainCommand
{
    private static readonly Option<string?> Units = Options.Choice(
        "--units", "What gets a model. Whole words need no dictionary. [default: word]", UnitOptions.KindNames);

    private static readonly Option<string?> LexiconPath =
        Options.FileToWrite("--write-lexicon", "Also write each word's units, as a dictionary.");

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
            ManifestRun.Path, Units, Options.Output, Options.Language, Options.Dictionary,
            LexiconPath, Quality, ManifestRun.Threads, Options.Json,
        };
        Array.ForEach(RecipeOptions.All, command.Add);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        TrainingOptions options = RecipeOptions.Read(parsed, parsed.GetValue(Units) ?? "word");
        (IReadOnlyList<ManifestRow> rows, Workers workers, TrainingLog log) = ManifestRun.Open(parsed);
        string output = parsed.GetRequiredValue(Options.Output);
        string? checkpoint = OutputCheck.IsDevice(output) ? null : Checkpoint.PathFor(output);
        TrainedModel trained = new Trainer(options, workers, log).Train(rows, checkpoint);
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
                .Aggregate(new Report(["unit", "occurrences", "correct", "weak", "heard_as"]), (report, unit) =>
                    report.Add(unit.Unit, unit.Occurrences, Report.Fixed(unit.Percent, 1), unit.IsWeak, unit.HeardAs))
                .Print(parsed.GetValue(Options.Json));
        }

        return TrainingReport.Print(parsed, model, trained.Recordings, log);
    }
}
