using System.Text;

namespace Hark.IO.Tables;

/// <summary>Splits a table as spreadsheets and scripts write it, with or without quotes around cells.</summary>
internal static class DelimitedText
{
    /// <summary>As in a spreadsheet.</summary>
    public const int MaxColumns = 16_384, MaxCellLength = 32_767;

    /// <summary>Counts the lines that hold more than delimiters, many times faster than they could be split.</summary>
    public static bool HasMoreLinesThan(int limit, ReadOnlySpan<char> text, char delimiter)
    {
        for (int lines = 0; text.IndexOfAnyExcept(delimiter, ' ', '\n') is >= 0 and int start; lines++)
        {
            if (lines == limit)
            {
                return true;
            }

            text = text[start..].IndexOf('\n') is >= 0 and int length ? text[(start + length)..] : [];
        }

        return false;
    }

    /// <summary>The rows that are not blank, with their cells trimmed and the line on which each begins.</summary>
    public static IEnumerable<(string[] Cells, int Line)> Rows(string text, char delimiter, string name)
    {
        var cells = new List<string>();
        for (int at = 0, line = 1; at < text.Length;)
        {
            int start = at;
            cells.Clear();
            do
            {
                string cell = ReadQuoted(text, ref at, delimiter) ?? ReadPlain(text, ref at, delimiter);
                cells.Add(cell.Trim());
                if (cells.Count > MaxColumns || cell.Length > MaxCellLength)
                {
                    throw new HarkException(
                        name,
                        $"the row passes the limit of {MaxColumns} cells, each of up to {MaxCellLength} characters.",
                        line);
                }
            }
            while (at < text.Length && text[at++] == delimiter);

            if (cells.Exists(cell => cell.Length > 0))
            {
                yield return ([.. cells], line);
            }

            line += text.AsSpan(start..at).Count('\n');
        }
    }

    private static string ReadPlain(string text, ref int at, char delimiter)
    {
        int start = at;
        int length = text.AsSpan(at).IndexOfAny(delimiter, '\n');
        at = length < 0 ? text.Length : at + length;

        // A cell past the limit is not worth copying whole.
        return text.Substring(start, Math.Min(at - start, MaxCellLength + 1));
    }

    /// <summary>Null unless quotes enclose the whole cell: a transcript may merely begin with a quotation.</summary>
    private static string? ReadQuoted(string text, ref int at, char delimiter)
    {
        int i = SkipSpaces(text, at);
        if (i == text.Length || text[i] != '"')
        {
            return null;
        }

        // No cell holds a tab, so a stray quote in a tab-separated file cannot swallow the rows below it.
        var cell = new StringBuilder();
        for (i++; i < text.Length && text[i] != '\t' && cell.Length <= MaxCellLength; i++)
        {
            if (text[i] == '"' && (++i == text.Length || text[i] != '"'))
            {
                i = SkipSpaces(text, i);
                if (i < text.Length && text[i] != delimiter && text[i] != '\n')
                {
                    return null;
                }

                at = i;
                return cell.ToString();
            }

            cell.Append(text[i]);
        }

        return null;
    }

    private static int SkipSpaces(string text, int at) => text.Length - text.AsSpan(at).TrimStart(' ').Length;
}
