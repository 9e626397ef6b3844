using Hark.IO.Text;

namespace Hark.Grammars.Formats.Lines;

/// <summary>Comments in the formats that are read line by line.</summary>
internal static class Comments
{
    /// <summary>The line up to a "#" or "//" that starts a word. "Channel #5" and "C#" have none.</summary>
    public static string Strip(string line)
    {
        bool isFirst = true;
        for (int at = 0; at < line.Length; at++)
        {
            bool startsComment = line.AsSpan(at) switch
            {
                ['#', >= '0' and <= '9', ..] => isFirst,
                ['#', ..] or ['/', '/', ..] => isFirst || char.IsWhiteSpace(line[at - 1]),
                _ => false,
            };
            if (startsComment)
            {
                return line[..at];
            }

            isFirst &= char.IsWhiteSpace(line[at]);
        }

        return line;
    }

    /// <summary>The lines that hold more than a comment, less their comments.</summary>
    public static IEnumerable<(string Text, int Number)> Lines(string text) => TextFile.Lines(text)
        .Select(line => line with { Text = Strip(line.Text).TrimEnd() })
        .Where(line => line.Text.Length > 0);
}
