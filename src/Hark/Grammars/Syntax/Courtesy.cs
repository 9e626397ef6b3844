namespace Hark.Grammars.Syntax;

/// <summary>What English speakers say around a command without changing it, and what does change it.</summary>
internal static class Courtesy
{
    private const int MaxPhrasesAtEachEnd = 4;

    public static readonly string[][] Hesitations = Phrases("um", "uh");

    public static readonly string[][] Before =
        Phrases("please", "could you", "can you", "would you", "will you");

    public static readonly string[][] After = Phrases("please", "thanks", "thank you");

    /// <summary>Openings that make a command a question or its opposite.</summary>
    public static readonly string[][] Vetoes =
        Phrases("don't", "do not", "not", "never", "can't", "did you", "have you");

    private static readonly string[][] TypedHesitations = [.. Hesitations, .. Phrases("umm", "uhm", "er", "erm")];
    private static readonly string[][] Openings = [.. TypedHesitations, .. Before];
    private static readonly string[][] Closings = [.. TypedHesitations, .. After];

    /// <summary>"You" is in both kinds of phrase, and counts as courtesy.</summary>
    public static WordRole RoleOf(string word) =>
        Openings.Concat(After).Any(phrase => phrase.Contains(word)) ? WordRole.Courtesy : WordRole.Veto;

    /// <summary>What is left of a sentence as more and more courtesy is taken off its ends.</summary>
    public static IEnumerable<string[]> Trimmings(string[] words)
    {
        string[] keys = Array.ConvertAll(words, Words.Key);
        List<int> starts = [0], ends = [keys.Length];
        while (starts.Count <= MaxPhrasesAtEachEnd
            && Array.Find(Openings, phrase => keys.AsSpan(starts[^1]).StartsWith(phrase)) is { } opening)
        {
            starts.Add(starts[^1] + opening.Length);
        }

        while (ends.Count <= MaxPhrasesAtEachEnd
            && Array.Find(Closings, phrase => keys.AsSpan(0, ends[^1]).EndsWith(phrase)) is { } closing)
        {
            ends.Add(ends[^1] - closing.Length);
        }

        return from start in starts
               from end in ends
               where start < end && end - start < keys.Length
               orderby end - start descending
               select words[start..end];
    }

    private static string[][] Phrases(params string[] phrases) => Array.ConvertAll(phrases, Words.Split);
}
