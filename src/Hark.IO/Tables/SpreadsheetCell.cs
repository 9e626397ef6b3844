using System.Globalization;

namespace Hark.IO.Tables;

/// <summary>Writes users' text into tables so that a spreadsheet never runs it.</summary>
internal static class SpreadsheetCell
{
    /// <summary>
    /// A spreadsheet takes a cell for a formula, even in quotes, unless a space comes first, which Hark's readers drop.
    /// </summary>
    public static string Of(string text) =>
        text.AsSpan().TrimStart('"') is ['=' or '+' or '-' or '@', _, ..]
        && !decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
            ? " " + text
            : text;

    /// <summary>Cells with tabs between them.</summary>
    public static string Row(params IEnumerable<string> cells) => string.Join('\t', cells.Select(Of));
}
