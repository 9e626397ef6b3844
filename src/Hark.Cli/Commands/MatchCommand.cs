using System.Collections.ObjectModel;
using System.CommandLine;
using Hark.Grammars.Syntax;

namespace Hark.Cli.Commands;

internal static class MatchCommand
{
    public static Command Create()
    {
        Argument<string[]> text = Options.Argument<string[]>(
            "TEXT", "One sentence. Without it, each line of standard input is one.", ArgumentArity.ZeroOrMore);
        var command = new Command(
            "match",
            "Find the intent and slots of typed text, with no audio.\n" +
            "Example: hark match -g samples/home.gram turn on the kitchen light")
        {
            Options.Grammar, Options.Model, Options.Language, Options.Json, text,
            Options.NoCourtesy,
        };
        command.SetAction(parsed =>
        {
            Grammar grammar = parsed.GetValue(Options.Model) is { } model
                ? GrammarOption.Load(parsed, Model.Load(model))
                : GrammarOption.LoadForText(parsed);
            IEnumerable<string> sentences = Terminal.Texts(
                parsed.GetValue(text) is [_, ..] words ? [string.Join(' ', words)] : [],
                LanguageTag.Rules(grammar.Language)?.Legacy);
            int exitCode = ExitCode.Done;
            foreach (string sentence in sentences)
            {
                GrammarMatch? match = Match(grammar, sentence);
                Print(sentence, match, parsed.GetValue(Options.Json));
                exitCode = match is null ? ExitCode.InputFailed : exitCode;
            }

            return exitCode;
        });
        return command;
    }

    private static GrammarMatch? Match(Grammar grammar, string sentence)
    {
        try
        {
            return grammar.Match(sentence);
        }
        catch (HarkException e)
        {
            Terminal.Error(e.Message);
            return null;
        }
    }

    private static void Print(string sentence, GrammarMatch? match, bool asJson)
    {
        if (!asJson)
        {
            Terminal.Line(match?.Describe() ?? $"{sentence} → no match");
            return;
        }

        Terminal.Json(json =>
        {
            json.WriteBoolean("accepted", match is not null);
            json.WriteString("text", match?.Text ?? "");
            json.WriteString("intent", match?.Intent);
            SlotText.Write(json, match?.Slots ?? ReadOnlyDictionary<string, object>.Empty);
        });
    }
}
