using Hark.Phonetics.Words;

namespace Hark.Grammars.Syntax;

/// <summary>Cuts text into words and compares them, the same way for grammars and for typed sentences.</summary>
internal static class Words
{
    /// <summary>Signs that are words of their own, even when written against a number.</summary>
    public const string Signs = "%°";

    private const string Punctuation = ".,;:!?\"“”„«»…¿¡。，；：！？؟\u200B\uFEFF";

    public static string[] Split(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The words of one line that starts at <paramref name="start"/>, each with its own place.</summary>
    public static IEnumerable<(string Text, Place Place)> Located(string line, Place start)
    {
        int at = 0;
        foreach (string word in Split(line))
        {
            at = line.IndexOf(word, at, StringComparison.Ordinal);
            yield return (word, start.After(at));
            at += word.Length;
        }
    }

    /// <summary>The word without the punctuation at its edges; empty when it is nothing else.</summary>
    public static string Trim(string word)
    {
        ReadOnlySpan<char> bare = word.AsSpan().TrimEnd(Punctuation);
        bare = bare is ['.', >= '0' and <= '9', ..] ? bare : bare.TrimStart(Punctuation);
        return bare.Length == word.Length ? word : bare.ToString();
    }

    public static string Key(string word) => Spelling.Fold(Trim(word));

    /// <summary>The words of a token, spelt as they are: a dictionary may tell "a." from "a".</summary>
    public static Node Token(string text, Place place) => InOrder(Split(text), place);

    /// <summary>The words of running text, less its punctuation.</summary>
    public static Node RunningText(string text, Place place) =>
        InOrder(Array.ConvertAll(Split(text), Trim), place);

    private static Node InOrder(string[] spellings, Place place)
    {
        var words = new List<Node>(spellings.Length);
        foreach (string spelling in spellings)
        {
            if (new Word(spelling, place) is { Key.Length: > 0 } word)
            {
                words.Add(word);
            }
        }

        return Node.InOrder([.. words]);
    }
}
