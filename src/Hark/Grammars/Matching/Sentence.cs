using Hark.Grammars.Syntax;

namespace Hark.Grammars.Matching;

/// <summary>Words to be matched, and the liberties that the match may take with them.</summary>
internal sealed class Sentence
{
    private static readonly int[] Positions = [.. Enumerable.Range(0, Limits.SentenceWords + 1)];

    // For each position, those that passing over skip words leads to, in order.
    private int[][]? _afterSkips;

    private readonly string[] _words;

    public Sentence(string[] words)
    {
        _words = words;
        Keys = words.Length <= Limits.SentenceWords
            ? Array.ConvertAll(words, Words.Key)
            : throw new HarkException(null, $"the sentence is longer than the limit of {Limits.SentenceWords} words.");
    }

    public string[] Keys { get; }

    public int Length => Keys.Length;

    /// <summary>
    /// For typed text, what stands before each word: a space, or what parted it from the rest of a longer word.
    /// </summary>
    public string[]? Separators { get; init; }

    public bool IsTyped => Separators is not null;

    /// <summary>Typed text holds the words that GARBAGE stands for; recognized words do not.</summary>
    public bool HoldsGarbage { get; set; }

    /// <summary>Lets the match pass over these phrases. Returns whether the sentence holds any.</summary>
    public bool AllowSkipping(IReadOnlyList<Word[]> skips)
    {
        _afterSkips = new int[Length + 1][];
        for (int at = Length; at >= 0; at--)
        {
            _afterSkips[at] =
            [
                at,
                .. skips.Where(skip => Keys.Skip(at).Take(skip.Length).SequenceEqual(skip.Select(word => word.Key)))
                    .SelectMany(skip => _afterSkips[at + skip.Length]).Distinct().Order(),
            ];
        }

        return Array.Exists(_afterSkips, positions => positions.Length > 1);
    }

    /// <summary>The positions of the words that can come next.</summary>
    public ReadOnlySpan<int> NextWords(int start) =>
        (_afterSkips is null ? Positions.AsSpan(start, 1) : _afterSkips[start]).TrimEnd(Length);

    public bool Offers(Word word, int start)
    {
        foreach (int at in NextWords(start))
        {
            if (Keys[at] == word.Key)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Some of the words as they were typed, but for the punctuation around them.</summary>
    public string Typed(int first, int limit) => string.Concat(Enumerable.Range(first, limit - first)
        .Select(at => (at > first ? Separators![at] : "") + Words.Trim(_words[at])));

    public bool MayEndAt(int end) => (_afterSkips?[end][^1] ?? end) == Length;
}
