using System.Buffers;
using System.Globalization;
using System.Text;
using Hark.Phonetics.Words;

namespace Hark.Grammars.Syntax;

/// <summary>Cuts text into words and compares them, the same way for grammars and for typed sentences.</summary>
internal static class Words
{
    /// <summary>Signs that are words of their own, even when written against a number.</summary>
    public const string Signs = "%°";

    private const string Punctuation = ".,;:!?\"“”„«»…¿¡。，；：！？؟\u200B\uFEFF";

    private static readonly Node Picture = new Sequence([]);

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

    /// <summary>The word without the punctuation and emoji at its edges; empty when it is nothing else.</summary>
    public static string Trim(string word)
    {
        ReadOnlySpan<char> bare = word;
        while (Rune.DecodeLastFromUtf16(bare, out Rune last, out int length) == OperationStatus.Done
            && (IsSilent(last) || (last.Value == '-' && bare is [.., >= 'a' and <= 'z', _])))
        {
            bare = bare[..^length];
        }

        while (Rune.DecodeFromUtf16(bare, out Rune first, out int length) == OperationStatus.Done
            && (IsSilent(first)
                ? bare is not ['.', >= '0' and <= '9', ..]
                : bare is ['-', var next, ..] && char.IsLetter(next)))
        {
            bare = bare[length..];
        }

        return bare.Length == word.Length ? word : bare.ToString();
    }

    public static string Key(string word) => Spelling.Fold(Spelling.WithPlainApostrophes(Trim(word)));

    /// <summary>The words of a token, spelt as they are: a dictionary may tell "a." from "a".</summary>
    public static Node Token(string text, Place place) =>
        InOrder(text, word => word.EndsWith('.') ? word : Trim(word), place);

    /// <summary>The words of running text, less its punctuation.</summary>
    public static Node RunningText(string text, Place place) =>
        InOrder(text, word => word.AsSpan().ContainsAnyExcept("-–—") ? Trim(word) : "", place);

    /// <summary>Items in order, as one of several options. One of emoji alone must not fit saying nothing.</summary>
    public static Node AsOption(List<Node> items) =>
        items.Count > 0 && items.TrueForAll(item => item == Picture) ? Node.Void : Node.InOrder([.. items]);

    private static bool IsSilent(Rune rune) => (rune.IsBmp && Punctuation.Contains((char)rune.Value)) || IsEmoji(rune);

    // With their joiners, variation selectors, skin tones and tags. A few symbols of the same category are said.
    private static bool IsEmoji(Rune rune) => rune.Value > 0x7F
        && (rune.Value is 0x200D or 0x20E3 or 0xFE0E or 0xFE0F or (>= 0x1F000 and <= 0x1FAFF)
            or (>= 0xE0020 and <= 0xE007F)
            || (Rune.GetUnicodeCategory(rune) == UnicodeCategory.OtherSymbol && rune.Value is not ('°' or '℃' or '℉')));

    private static Node InOrder(string text, Func<string, string> tidy, Place place)
    {
        string[] spellings = Split(text);
        var words = new List<Node>(spellings.Length);
        foreach (string spelling in spellings)
        {
            if (new Word(tidy(spelling), place) is { Key.Length: > 0 } word)
            {
                words.Add(word);
            }
        }

        return words.Count == 0 && text.EnumerateRunes().Any(IsEmoji) ? Picture : Node.InOrder([.. words]);
    }
}
