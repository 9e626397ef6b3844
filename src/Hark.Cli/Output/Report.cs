using System.Globalization;

namespace Hark.Cli;

/// <summary>Rows of text and numbers, printed as aligned columns or as one JSON object a row.</summary>
internal sealed class Report(string[] columns)
{
    private readonly List<object?[]> _rows = [];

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
            .. _rows.Select(
                row => Array.ConvertAll(row, cell => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "")),
        ];
        Terminal.Table(lines, column => _rows is [var first, ..] && first[column] is string);
    }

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
                    json.WriteNumber(column, Convert.ToDouble(cell, CultureInfo.InvariantCulture));
                    break;
            }
        }
    });
}
