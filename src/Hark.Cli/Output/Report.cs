using System.Globalization;

namespace Hark.Cli;

/// <summary>Rows of text and numbers, printed as aligned columns or as one JSON object a row.</summary>
internal sealed class Report(string[] columns)
{
    private readonly List<object?[]> _rows = [];

    /// <summary>A number that keeps its trailing zeros, so that its column lines up; null for none.</summary>
    public static decimal? Fixed(double? value, byte places) => value is { } number && double.IsFinite(number)
        ? Math.Round((decimal)number, places) + new decimal(0, 0, 0, false, places)
        : null;

    public Report Add(params object?[] cells)
    {
        _rows.Add(cells);
        return this;
    }

    public void Print(bool asJson)
    {
        if (asJson)
        {
            _rows.ForEach(PrintJson);
            return;
        }

        string[][] lines =
        [
            Array.ConvertAll(columns, column => column.Replace('_', ' ')),
            .. _rows.Select(row => Array.ConvertAll(row, Text)),
        ];
        bool[] isText = [.. columns.Select((_, column) => _rows.Exists(row => row[column] is string or bool))];
        Terminal.Table(lines, column => isText[column]);
    }

    private static string Text(object? cell) =>
        cell is bool flag ? (flag ? "yes" : "no") : Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "";

    private void PrintJson(object?[] row) => Terminal.Json(json =>
    {
        foreach ((string column, object? cell) in columns.Zip(row))
        {
            switch (cell)
            {
                case null or string:
                    json.WriteString(column, (string?)cell);
                    break;
                case bool flag:
                    json.WriteBoolean(column, flag);
                    break;
                default:
                    // By way of its text, so that the float 0.1 does not become 0.10000000149.
                    json.WriteNumber(column, double.Parse(Text(cell), CultureInfo.InvariantCulture));
                    break;
            }
        }
    });
}
