using System.Text;
using System.Text.Unicode;

namespace Hark.Phonetics.Lexicons;

/// <summary>Finds the word at the start of a dictionary's line.</summary>
internal static class Headword
{
    /// <summary>The word, without quotes, escapes or a variant number such as "(2)", and what follows it.</summary>
    public static (string Word, string Remainder) SplitOff(string line)
    {
        // HTK quotes words that hold spaces. CMUdict's "'EM" and "\"QUOTE" merely start with a quotation mark.
        int close = line[0] == '"' ? line.IndexOf('"', 1) : -1;
        bool quoted = close > 1 && close + 1 < line.Length && char.IsWhiteSpace(line[close + 1]);

        // Only a tab-separated word may hold spaces. An HTK output word or a comment before the tab shows another form.
        int tab = line.IndexOf('\t'), space = line.AsSpan().IndexOfAny(" \t\u00A0");
        bool isColumn = tab > 0 && !line.AsSpan(space, tab - space).ContainsAny('[', '#')
            && line[tab..] is not ['\t', '#', ' ', ..];
        int end = quoted ? close + 1 : isColumn ? tab : space < 0 ? line.Length : space;
        return (WithoutVariantNumber(Unescape(quoted ? line[1..close] : line[..end]).Trim()), line[end..]);
    }

    /// <summary>A name of HTK's, without its quotes and escapes.</summary>
    public static string Unquote(string name) => Unescape(name is ['"', .. var inside, '"'] ? inside : name);

    // HTK writes a backslash before a leading quote, and bytes outside ASCII as a backslash and three octal digits.
    public static string Unescape(string word)
    {
        if (!word.Contains('\\'))
        {
            return word;
        }

        List<byte> bytes = [];
        for (ReadOnlySpan<byte> rest = Encoding.UTF8.GetBytes(word); !rest.IsEmpty;)
        {
            (int value, int length) = rest switch
            {
                [(byte)'\\', >= (byte)'2' and <= (byte)'3', _, _, ..] when IsOctal(rest[2..4]) =>
                    (((rest[1] & 7) << 6) | ((rest[2] & 7) << 3) | (rest[3] & 7), 4),
                [(byte)'\\', (byte)'\\' or (byte)'\'' or (byte)'"', ..] => (rest[1], 2),
                _ => (rest[0], 1),
            };
            bytes.Add((byte)value);
            rest = rest[length..];
        }

        return (Utf8.IsValid([.. bytes]) ? Encoding.UTF8 : Encoding.Latin1).GetString([.. bytes]);

        static bool IsOctal(ReadOnlySpan<byte> digits) => !digits.ContainsAnyExceptInRange((byte)'0', (byte)'7');
    }

    private static string WithoutVariantNumber(string word) =>
        word is [.., not '(', ')'] && word.LastIndexOf('(') is > 0 and int open
        && !word.AsSpan()[(open + 1)..^1].ContainsAnyExceptInRange('0', '9')
            ? word[..open].TrimEnd()
            : word;
}
