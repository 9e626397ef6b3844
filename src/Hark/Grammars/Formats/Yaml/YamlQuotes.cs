using Hark.Grammars.Syntax;
using Hark.IO.Text;

namespace Hark.Grammars.Formats.Yaml;

/// <summary>Quotes as people type them in YAML: curly, or left out.</summary>
internal static class YamlQuotes
{
    private const int MaxLineLength = 2000, MaxLinesBack = 3;

    /// <summary>Straightens curly quotes that enclose a whole value, and leaves those within one.</summary>
    public static string Straighten(string text)
    {
        if (!text.AsSpan().ContainsAny("“”„‘"))
        {
            return text;
        }

        char[] plain = text.ToCharArray();
        for (int at = 0, last = -1; at < text.Length; at++)
        {
            bool startsValue = last < 0 || text[last] is '\n' or '-' or ':' or '[' or '{' or ',';
            if (startsValue && text[at] is '"' or '\'' or '“' or '”' or '„' or '‘'
                && Closing(text, at) is > 0 and int close)
            {
                bool isCurly = text[at] is not ('"' or '\'');
                if (isCurly && !text.AsSpan(at + 1, close - at - 1).ContainsAny('"', '\\'))
                {
                    plain[at] = plain[close] = '"';
                }

                at = close;
            }

            last = text[at] is ' ' or '\t' ? last : at;
        }

        return new string(plain);
    }

    /// <summary>The error that shows a template in quotes, if one that needs them is on or just above a line.</summary>
    public static HarkException? Missing(string text, Place fault)
    {
        foreach ((string line, int number) in TextFile.Lines(text)
            .Where(line => line.Number <= fault.Line && line.Text.Length <= MaxLineLength).TakeLast(MaxLinesBack)
                .Reverse())
        {
            int start = ValueStart(line);
            string value = line[start..].Split(" #")[0].TrimEnd();
            bool isList = value is ['[', .., ']'] && line.AsSpan(0, start).TrimEnd().EndsWith("sentences:");
            if (start > 0 && !value.Contains('"')
                && (isList ? value.AsSpan(1).ContainsAny('[', '{') : NeedsQuotes(value)))
            {
                string mended = isList ? $"[\"{value[1..^1].Trim()}\"]" : $"\"{value}\"";
                return new Place(fault.File, number, start + 1).Error(
                    $"this is not valid YAML. Put the template in quotes: {line[..start].TrimStart()}{mended}");
            }
        }

        return null;
    }

    // A list or a map that fills its line is YAML's own.
    private static bool NeedsQuotes(string value) => value switch
    {
        ['@' or '%' or '`', ..] => true,
        ['[' or '{', ..] => !value.Contains(": ") && value.IndexOf(value[0] == '[' ? ']' : '}') is > 0 and int close
            && value.AsSpan(close + 1).ContainsAnyExcept(" ,]}"),
        _ => false,
    };

    private static int ValueStart(string line)
    {
        ReadOnlySpan<char> rest = line.AsSpan().TrimStart(' ');
        bool isItem = rest.StartsWith("- ");
        rest = isItem ? rest[2..].TrimStart(' ') : rest;
        int colon = rest.IndexOf(": ");
        bool hasKey = colon > 0 && !rest[..colon].ContainsAny("[{(@ ");
        return hasKey
            ? line.Length - rest[(colon + 2)..].TrimStart(' ').Length : isItem ? line.Length - rest.Length
            : 0;
    }

    /// <summary>The quote on the same line after which the value ends, or 0.</summary>
    private static int Closing(string text, int open)
    {
        string closers = text[open] switch { '"' => "\"", '\'' => "'", '‘' => "’", _ => "”“\"" };
        for (int at = open + 1; at < Math.Min(text.Length, open + MaxLineLength) && text[at] != '\n'; at++)
        {
            if (closers.Contains(text[at])
                && text.AsSpan(at + 1).TrimStart(" \t") is [] or ['\n' or ',' or ']' or '}' or ':' or '#', ..])
            {
                return at;
            }
        }

        return 0;
    }
}
