using System.CommandLine;
using Hark.Grammars.Syntax;

namespace Hark.Cli;

internal static class GrammarOption
{
    /// <summary>The grammar that <c>-g</c> names, or else the one that the model is compiled for.</summary>
    public static Grammar Load(ParseResult parsed, Model model) =>
        parsed.GetValue(Options.Grammar) is null && model.Grammar is { } own ? own : Load(parsed);

    /// <summary>Loads the grammar that <c>-g</c> names, and prints its warnings.</summary>
    public static Grammar Load(ParseResult parsed)
    {
        string path = parsed.GetValue(Options.Grammar)
            ?? throw new HarkException(null, "no grammar was given. Name one with -g FILE.");
        Grammar grammar = Grammar.Load(path, parsed.GetValue(Options.Language));
        foreach (string warning in grammar.Warnings)
        {
            Terminal.Warning(warning);
        }

        if (!LanguageTag.IsEnglish(grammar.Language) && LanguageTag.Rules(grammar.Language) is null
            && SpeaksEnglish(parsed))
        {
            Terminal.Warning(
                $"{path}: Hark has no rules for the language \"{grammar.Language}\", "
                + "so its words are read as English.");
        }

        return grammar.Sayable();
    }

    /// <summary>Whether the command pronounces words, and nothing tells it how.</summary>
    private static bool SpeaksEnglish(ParseResult parsed) =>
        parsed.CommandResult.Command.Options.Contains(Options.Dictionary)
        && (parsed.GetValue(Options.Model) ?? parsed.GetValue(Options.Dictionary) ?? parsed.GetValue(Options.Language))
            is null;
}
