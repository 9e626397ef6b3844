using Hark.Grammars.Syntax;

namespace Hark.Grammars.Matching;

/// <summary>Cuts typed text into words. "30%", "5-minute" and "2700K" may each be two in a grammar.</summary>
internal static class TypedText
{
    private enum Fineness
    {
        Spaces,
        Signs,
        Hyphens,
        Units,
    }

    /// <summary>The different ways to cut the text, from the coarsest to the finest.</summary>
    public static IEnumerable<Sentence> Cuts(string text)
    {
        int most = -1;
        foreach (Fineness fineness in Enum.GetValues<Fineness>())
        {
            (string Separator, string Text)[] parts =
            [
                .. Words.Split(text).SelectMany(word => Cut(word, fineness)).Where(part => Words.Trim(part.Text) != ""),
            ];

            // Only the text as typed is refused for its length.
            if (parts.Length > most && (most < 0 || parts.Length <= Limits.SentenceWords))
            {
                most = parts.Length;
                yield return new Sentence(Array.ConvertAll(parts, part => part.Text))
                {
                    Separators = Array.ConvertAll(parts, part => part.Separator),
                };
            }
        }
    }

    private static IEnumerable<(string Separator, string Text)> Cut(string word, Fineness fineness)
    {
        (string separator, int first) = (" ", 0);
        for (int at = 1; at < word.Length && fineness > Fineness.Spaces; at++)
        {
            (char before, char c, char after) = (word[at - 1], word[at], at + 1 < word.Length ? word[at + 1] : ' ');
            bool isHyphen = fineness >= Fineness.Hyphens && c is '-' or '_'
                && (char.IsLetter(before) || (char.IsAsciiDigit(before) && char.IsLetter(after)));
            if (isHyphen || Words.Signs.Contains(c) || Words.Signs.Contains(before)
                || (fineness >= Fineness.Units && char.IsAsciiDigit(before) && char.IsLetter(c)))
            {
                yield return (separator, word[first..at]);
                (separator, first) = isHyphen ? ($"{c}", at + 1) : ("", at);
            }
        }

        yield return (separator, word[first..]);
    }
}
