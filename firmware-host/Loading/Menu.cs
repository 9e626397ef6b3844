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
        (List<GrammarMatch> Meanings, bool AreAll)[] intents =
            [.. grammar.ActiveIntents.Take(MaxTiles).Select(intent => MeaningsOf(intent, grammar))];
        List<GrammarMatch>[] meanings = Array.ConvertAll(intents, intent => intent.Meanings);
        GrammarMatch[] all = [.. meanings.SelectMany(some => some)];
        return grammar.ActiveIntents.Count <= MaxTiles && all.Length <= MaxTiles && intents.All(one => one.AreAll)
            ? Of(all, isComplete: true, grammar)
            : Of(all.Where(Examples(meanings).Contains), isComplete: false, grammar);
    }

    // The shortest sentences may all share one value of a slot, so some that use every word are added.
    private static (List<GrammarMatch> Meanings, bool AreAll) MeaningsOf(Intent intent, Grammar grammar)
    {
        SentenceFinder finder = SentenceFinder.For(grammar.Rules, [intent]);
        string[][] shortest = [.. finder.ShortestFirst().Take(SentencesPerIntent)];
        bool areAll = shortest.Length < SentencesPerIntent;
        List<GrammarMatch> meanings = [];
        foreach (string[] words in areAll ? shortest : shortest.Concat(finder.Covering().Take(SentencesPerIntent)))
        {
            if (grammar.Match(words) is { Text.Length: > 0 } match && !meanings.Exists(match.MeansTheSameAs))
            {
                meanings.Add(match);
            }
        }

        return (meanings, areAll);
    }

    /// <summary>
    /// The intents take turns, so that one with many values does not crowd out the rest. Each gives the meaning whose
    /// values have been shown least.
    /// </summary>
    private static HashSet<GrammarMatch> Examples(List<GrammarMatch>[] intents)
    {
        HashSet<GrammarMatch> chosen = new(ReferenceEqualityComparer.Instance);
        Dictionary<(string, object), int> shown = [];
        IEnumerable<List<GrammarMatch>> turns =
            Enumerable.Range(0, MaxExamples).SelectMany(round => intents.Where(meanings => meanings.Count > round));
        foreach (List<GrammarMatch> meanings in turns.Take(MaxExamples))
        {
            GrammarMatch next = meanings.Where(meaning => !chosen.Contains(meaning)).MinBy(Staleness)!;
            chosen.Add(next);
            foreach ((string slot, object value) in next.Slots)
            {
                shown[(slot, value)] = shown.GetValueOrDefault((slot, value)) + 1;
            }
        }

        return chosen;

        // A value that is new counts in a meaning's favour.
        int Staleness(GrammarMatch meaning) =>
            meaning.Slots.Sum(slot => shown.GetValueOrDefault((slot.Key, slot.Value), -1));
    }
}
