using Hark.Phonetics.Words;

namespace Hark.Phonetics.Lexicons;

/// <summary>Joins lists of pronunciations, each best first, and keeps the best few.</summary>
internal static class Variants
{
    // Every variant is a path in the search, and a long number has thousands.
    private const int Most = 12;

    /// <summary>One part after another. The whole needs them all, and is trusted no more than the weakest.</summary>
    public static IReadOnlyList<Pronunciation> InSequence(IEnumerable<IReadOnlyList<Pronunciation>> parts) =>
        parts.DefaultIfEmpty([]).Aggregate((heads, tails) => Best(
            from head in heads.Take(Most).Index()
            from tail in tails.Take(Most).Index()
            select (head.Index + tail.Index, new Pronunciation(
                [.. head.Item.Phones, .. tail.Item.Phones],
                head.Item.Source > tail.Item.Source ? head.Item.Source : tail.Item.Source))));

    /// <summary>The best of each choice, then the second best of each, and so on.</summary>
    public static IReadOnlyList<Pronunciation> Interleaved(IEnumerable<IReadOnlyList<Pronunciation>> choices) =>
        Best(choices.SelectMany(choice => choice.Index()));

    private static Pronunciation[] Best(IEnumerable<(int Rank, Pronunciation Item)> ranked) =>
        [.. ranked.OrderBy(one => one.Rank).Select(one => one.Item).DistinctBy(one => one.ToString()).Take(Most)];
}
