using Hark.Grammars.Checking;
using Hark.Grammars.Syntax;

namespace Hark.Host.Loading;

/// <summary>The kiosk's tiles. <paramref name="IsComplete"/> is false when they are only examples.</summary>
/// <param name="Tiles">One for each meaning.</param>
/// <param name="IsComplete">There is no other meaning, or the configuration chose these.</param>
internal sealed record Menu(IReadOnlyList<Tile> Tiles, bool IsComplete)
{
    public const int MaxTiles = 24;

    private const int MaxExamples = 15;
    private const int SentencesPerIntent = 200;

    public static Menu Of(IEnumerable<GrammarMatch> choices, bool isComplete, Grammar grammar) =>
        new([.. choices.Select(choice => Tile.Of(choice.Text, choice.Intent, choice.Slots, grammar))], isComplete);

    public static Menu DrawnFrom(Grammar grammar)
    {
        bool isComplete = grammar.ActiveIntents.Count <= MaxTiles;
        var meanings = new List<(GrammarMatch Match, int Rank)>();
        foreach (Intent intent in grammar.ActiveIntents.Take(MaxTiles))
        {
            int first = meanings.Count;
            string[][] sentences =
                [.. SentenceFinder.For(grammar.Rules, [intent]).ShortestFirst().Take(SentencesPerIntent)];
            isComplete &= sentences.Length < SentencesPerIntent;
            foreach (string[] words in sentences.TakeWhile(_ => meanings.Count - first <= MaxTiles))
            {
                if (grammar.Match(words) is { Text.Length: > 0 } match &&
                    !meanings.Exists(known => match.MeansTheSameAs(known.Match)))
                {
                    meanings.Add((match, meanings.Count - first));
                }
            }
        }

        // Each intent gets its share, so that one with many values does not crowd out the rest.
        isComplete &= meanings.Count <= MaxTiles;
        IEnumerable<GrammarMatch> shown = meanings.Index()
            .OrderBy(place => place.Item.Rank).Take(isComplete ? MaxTiles : MaxExamples)
            .OrderBy(place => place.Index).Select(place => place.Item.Match);
        return Of(shown, isComplete, grammar);
    }
}
