using System.CommandLine;
using Hark.IO.Files;
using Hark.Phonetics.Diphones;
using Hark.Tools.Plots;

namespace Hark.Cli.Commands;

internal static class DiphonesCommand
{
    // The percentages of the paper's tables 1 and 2.
    private static readonly double[] Percents = [50, 80, 90, 95, 98, 99, 99.5, 99.9, 99.95, 100];

    public static Command Create() => new(
        "diphones",
        "Count diphones, plan an inventory, hear it, or choose prompts.\n" +
        "Example: hark diphones coverage --lang lt text.txt")
    {
        Count(), Coverage(), Plan(), DiphonesSayCommand.Create(), Prompts(),
    };

    private static Command Count()
    {
        Command command = DiphoneText.Command(
            "count", "List a text's diphones, commonest first.\nExample: hark diphones count --lang sk text.txt");
        command.Add(DiphoneText.Files);
        command.SetAction(parsed =>
        {
            DiphoneCounts counts = new DiphoneText(parsed).Count(parsed.GetValue(DiphoneText.Files));
            var report = new Report(["diphone", "count", "coverage_percent"]);
            foreach ((Diphone diphone, double covered) in counts.Ranked.Zip(counts.CoverageCurve()))
            {
                report.Add(counts.Phonemes.Name(diphone), counts[diphone], Report.Fixed(covered, 3));
            }

            report.Print(parsed.GetValue(Options.Json));
        });
        return command;
    }

    private static Command Coverage()
    {
        Option<string?> plot = Options.FileToWrite("--plot", "Draw the coverage curve, as SVG.");
        Command command = DiphoneText.Command(
            "coverage",
            "Show how many diphones cover how much of a text, and how such inventories do on held-out fifths of it.\n" +
            "Example: hark diphones coverage --lang lt text.txt --plot coverage.svg",
            plot);
        command.Add(DiphoneText.Files);
        command.SetAction(parsed =>
        {
            DiphoneCounts counts = new DiphoneText(parsed).Count(parsed.GetValue(DiphoneText.Files));
            int possible = counts.Phonemes.Pairs.Count();
            Terminal.Progress($"{counts.Total} diphones, {counts.Ranked.Length} different, of {possible} possible.");
            var report = new Report(
            [
                "coverage_percent", "diphones", "fold_diphones", "distinct_missing", "missing", "missing_percent",
                "unused",
            ]);
            foreach ((double percent, CrossValidation folds) in Percents.Zip(counts.CrossValidate(Percents)))
            {
                report.Add(
                    percent,
                    counts.Covering(percent).Length,
                    Report.Fixed(folds.Size, 1),
                    Report.Fixed(folds.DistinctMissing, 1),
                    Report.Fixed(folds.Missing, 1),
                    Report.Fixed(folds.MissingPercent, 3),
                    Report.Fixed(folds.Unused, 1));
            }

            if (parsed.GetValue(plot) is { } path)
            {
                var across = new Axis("Diphones, commonest first", Min: 0);
                new LinePlot("Coverage of the text", across, new Axis("Text covered, %", Min: 0, Max: 100))
                    .Add("", counts.CoverageCurve().Select((covered, i) => (i + 1.0, covered)).Prepend((0, 0)))
                    .Save(path);
            }

            report.Print(parsed.GetValue(Options.Json));
        });
        return command;
    }

    private static Command Plan()
    {
        Option<double?> coverage = CoverageOption("99.9");
        Option<int?> level = Options.Number(
            "--level",
            "Substitute stops: 1 where listeners did not notice, 2 after any vowel or diphthong, 3 everywhere.",
            0,
            Reduction.MaxLevel);
        var stretch =
            new Option<bool>("--stretch") { Description = "Stretch steady sounds before stops and fricatives." };
        Option<string?> output =
            Options.FileToWrite("--output", "Write the inventory and every pair's plan, as a table.", "-o");
        Command command = DiphoneText.Command(
            "plan",
            "Choose an inventory, and compare the ways to reduce it.\n" +
            "Example: hark diphones plan --lang lt text.txt --level 2 -o plan.tsv",
            coverage, level, stretch, output);
        command.Add(DiphoneText.Files);
        command.SetAction(parsed =>
        {
            DiphoneCounts counts = new DiphoneText(parsed).Count(parsed.GetValue(DiphoneText.Files));
            var chosen = new Reduction(parsed.GetValue(level) ?? 0, parsed.GetValue(stretch));
            IEnumerable<Reduction> papers = Enumerable.Range(0, Reduction.MaxLevel + 1)
                .Select(each => new Reduction(each, false));
            var report = new Report(
            [
                "level", "stretching", "inventory", "substitute", "stretch", "half_phones", "text_in_inventory_percent",
                "chosen",
            ]);
            foreach (Reduction reduction in papers.Union([new Reduction(0, true), chosen]))
            {
                DiphonePlan plan = reduction.Plan(counts, parsed.GetValue(coverage) ?? 99.9);
                if (reduction == chosen && parsed.GetValue(output) is { } path)
                {
                    OutputFile.Write(path, plan.ToTable(counts));
                }

                report.Add(
                [
                    reduction.Level,
                    reduction.Stretch,
                    .. Enum.GetValues<PlanAction>().Select(action => (object)plan.With(action).Count()),
                    Report.Fixed(counts.PercentOf(plan.With(PlanAction.Use)), 2),
                    reduction == chosen,
                ]);
            }

            report.Print(parsed.GetValue(Options.Json));
        });
        return command;
    }

    private static Command Prompts()
    {
        Option<double?> coverage = CoverageOption("100");
        Command command = DiphoneText.Command(
            "prompts",
            "Choose few sentences to record that hold the diphones of a grammar, or of a text's lines.\n" +
            "Example: hark diphones prompts -g home.gram",
            Options.Grammar, coverage);
        command.Add(DiphoneText.Files);
        command.SetAction(parsed =>
        {
            var text = new DiphoneText(parsed);
            string[]? files = parsed.GetValue(DiphoneText.Files);
            (string Text, Diphone[] Diphones)[] sentences = (parsed.GetValue(Options.Grammar), files) switch
            {
                (null, _) => [.. text.ReadLines(files).Where(line => line.IsWhole)
                    .Select(line => (line.Line.Trim(), line.Diphones.ToArray()))],
                (_, [_, ..]) => throw new HarkException(null, "give a grammar or a text, not both."),
                _ => [.. GraphSentences.Of(GrammarOption.Load(parsed).Graph, Edges)
                    .Select(sentence => (sentence, text.Read(sentence).ToArray()))],
            };
            DiphoneCounts counts = text.Count(sentences.Select(sentence => sentence.Diphones));
            Diphone[] wanted = counts.Covering(parsed.GetValue(coverage) ?? 100);
            List<Prompt> prompts = Phonetics.Diphones.Prompts.Choose(sentences, wanted);
            prompts.ForEach(prompt => Print(prompt, parsed.GetValue(Options.Json)));
            Terminal.Progress($"{prompts.Count} prompts hold {wanted.Length} of the {counts.Ranked.Length} diphones.");

            // Assimilation can reach two phonemes into a word.
            (string, string) Edges(string word)
            {
                List<Diphone> diphones = text.Read(word);
                return diphones is [_, var start, ..] and [.., var end, _]
                    ? (text.Phonemes.Name(start), text.Phonemes.Name(end))
                    : ("", "");
            }
        });
        return command;
    }

    private static void Print(Prompt prompt, bool asJson)
    {
        if (asJson)
        {
            new Report(["text", "new_diphones"]).Add(prompt.Text, prompt.NewDiphones).Print(asJson);
        }
        else
        {
            Terminal.Line(prompt.Text);
        }
    }

    private static Option<double?> CoverageOption(string usual) =>
        Options.Number<double>(
            "--coverage", $"The percentage of the text that the diphones must cover. [default: {usual}]", 1, 100);
}
