using System.CommandLine;

namespace Hark.Cli;

internal static class GrammarOption
{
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

        // Only an application can give the values that such a grammar waits for.
        return grammar.Graph.Arcs.Count > 0
            ? grammar
            : throw grammar.Rules.Place.Error("the grammar is empty: it has no sentence that can be said.");
    }
}
