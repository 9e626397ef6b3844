using Hark.Core.Search;
using Hark.Grammars.Syntax;
using Hark.Phonetics.Lexicons;
using Hark.Phonetics.Words;

namespace Hark.Recognition;

/// <summary>A grammar's words in a model's phones, with the courtesy that the model can say around them.</summary>
/// <param name="Graph">The grammar's own words keep their indexes in it.</param>
/// <param name="Phones">For each word, the ways to say it.</param>
/// <param name="Warnings">The words that were left out.</param>
internal sealed record GrammarPronunciations(WordGraph Graph, int[][][] Phones, IReadOnlyList<string> Warnings)
{
    private const int MaxWarnings = 10;

    /// <summary>
    /// One name in another script must not stop the rest, but any other word that cannot be said does.
    /// </summary>
    public static GrammarPronunciations Of(Grammar grammar, Model model)
    {
        WordGraph graph = grammar.Graph;
        int[][][] phones = [.. graph.Words.Select((word, i) => Spell(word, grammar.PlaceOf(i), model))];
        int[] unsaid = [.. Enumerable.Range(0, phones.Length).Where(i => phones[i].Length == 0)];
        int[] fatal = unsaid is [] || HasSentence(graph, phones)
            ? Array.FindAll(unsaid, i => !IsInAnotherScript(graph.Words[i]))
            : unsaid;
        if (fatal is [int first, ..])
        {
            throw grammar.PlaceOf(first).Error(ModelLexicon.Unpronounceable(graph.Words[first]).Cause);
        }

        string[] warnings =
        [
            .. unsaid.Take(MaxWarnings).Select(i => grammar.PlaceOf(i).Describe(
                $"{ModelLexicon.Unpronounceable(graph.Words[i]).Cause} Until then its sentences cannot be heard.")),
        ];
        if (grammar.TakesCourtesy)
        {
            int[][] SpellListed(string word) =>
                model.Pronouncer.Pronounce(word) is [{ Source: <= PronunciationSource.Listed }, ..]
                    ? model.Lexicon.Spell(word) : [];
            (graph, phones) = CourtesyGraph.Widen(graph, phones, SpellListed);
        }

        return new(graph, phones, warnings);
    }

    private static int[][] Spell(string word, Place place, Model model)
    {
        try
        {
            return model.Lexicon.Spell(word);
        }
        catch (HarkException e) when (e.File is null)
        {
            throw place.Error(e.Cause);
        }
    }

    private static bool IsInAnotherScript(string word) =>
        word.Any(c => char.IsLetter(c) && !PlainLetters.Of(c).All(char.IsAscii));

    private static bool HasSentence(WordGraph graph, int[][][] phones)
    {
        ILookup<int, int> next =
            graph.Arcs.Where(arc => arc.Word < 0 || phones[arc.Word].Length > 0)
                .ToLookup(arc => arc.From, arc => arc.To);
        return CourtesyGraph.Closure([0], next).Any(state => state > 0 && float.IsFinite(graph.FinalCosts[state]));
    }
}
