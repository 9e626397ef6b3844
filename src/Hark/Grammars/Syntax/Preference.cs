namespace Hark.Grammars.Syntax;

/// <summary>
/// Ranks the parses that pass it. Of those that fit a sentence, the one whose ranks add up to the most wins. The units
/// are so far apart that the sum orders parses as hassil's <c>recognize_best</c> does for Home Assistant: the user's
/// own sentences, then the longest name, the fewest wildcards, the most literal text and the least text in wildcards.
/// </summary>
internal sealed class Preference(long rank) : Mark
{
    private const long SkippedAfterWildcard = 1L << 19;
    private const long LiteralCharacter = 1L << 20;
    private const long OneWildcard = 1L << 38;
    private const long NameCharacter = 1L << 48;

    /// <summary>For a sentence that came with Hark or with Home Assistant.</summary>
    public static Preference Stock { get; } = new(-(1L << 61));

    public long Rank { get; } = rank;

    public static Preference ForName(int characters) => new(NameCharacter * Math.Min(characters, byte.MaxValue));

    public static Preference ForLiteral(int characters) => new(LiteralCharacter * characters);

    /// <summary>Whether a rank is higher by more than the length of its wildcards, which depends on the cut.</summary>
    public static bool IsClearlyAbove(long rank, long other) => rank - other > SkippedAfterWildcard / 2;

    /// <param name="characters">How many it takes.</param>
    /// <param name="leavesSkipWords">A wildcard that ends a sentence should keep the skip words at that end.</param>
    public static long RankOfWildcard(int characters, bool leavesSkipWords) =>
        -OneWildcard - characters - (leavesSkipWords ? SkippedAfterWildcard : 0);
}
