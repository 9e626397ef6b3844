using System.CommandLine;
using Hark.Grammars.Checking;

namespace Hark.Cli.Commands;

internal static class CheckCommand
{
    private const int DefaultExamples = 3;

    public static Command Create()
    {
        Option<int?> examples = Options.Number(
            "--examples", $"Example sentences for each intent. [default: {DefaultExamples}]", 0, 10_000);
        var command = new Command(
            "check",
            "List a grammar's guessed pronunciations, sound-alikes and unreachable rules, with example sentences.\n" +
            "With --wake, say whether a wake phrase is a good one.\n" +
            "Example: hark check -g samples/home.gram")
        {
            Options.Grammar, Options.Model, Options.Dictionary, Options.Language, Options.Json, examples,
        };
        WakeOptions.AddTo(command);
        command.SetAction(parsed =>
        {
            (Model model, WakePhrase[] phrases) = (Options.OpenModel(parsed), WakeOptions.Read(parsed));
            Grammar? grammar =
                phrases.Length > 0 && parsed.GetValue(Options.Grammar) is null ? null : GrammarOption.Load(parsed);
            List<Finding> findings =
            [
                .. phrases.SelectMany(new WakeCheck(model, grammar).Run),
                .. grammar is null ? []
                    : new GrammarCheck(grammar, model).Run(parsed.GetValue(examples) ?? DefaultExamples),
            ];
            if (parsed.GetValue(Options.Json))
            {
                findings.ForEach(PrintJson);
            }
            else
            {
                Print(findings);
            }

            return findings.Exists(finding => finding.Kind == Finding.NoPronunciation)
                ? ExitCode.BadUsage
                : ExitCode.Done;
        });
        return command;
    }

    private static void Print(List<Finding> findings)
    {
        ILookup<bool, Finding> isExample = findings.ToLookup(finding => finding.Kind == Finding.Example);
        string[] lines =
        [
            .. isExample[false].Select(finding => finding.Place.Describe(finding.Message))
                .DefaultIfEmpty("No problems found."),
            .. isExample[true].Select((finding, i) => (i == 0 ? "\nExamples:\n  " : "  ") + finding.Message),
        ];
        Terminal.Line(string.Join('\n', lines));
    }

    private static void PrintJson(Finding finding) => Terminal.Json(json =>
    {
        json.WriteString("kind", finding.Kind);
        json.WriteString("file", finding.Place.File);
        json.WriteNumber("line", finding.Place.Line);
        json.WriteNumber("column", finding.Place.Column);
        json.WriteStrings("subjects", finding.Subjects);
        json.WriteString("message", finding.Message);
    });
}
