using System.Text;
using System.Text.Json;
using Hark.Phonetics.Files;

namespace Hark.Cli;

/// <summary>Results go to standard output and the rest to standard error, in UTF-8, each line as it is made.</summary>
internal static class Terminal
{
    private static readonly Stream Output = Console.OpenStandardOutput();
    private static readonly Stream Errors = Console.OpenStandardError();

    /// <summary>
    /// The lines of standard input, each as soon as it has been typed. It is decoded as a file would be.
    /// </summary>
    public static IEnumerable<string> InputLines(Encoding? legacy = null) =>
        TextFile.StreamLines(Console.OpenStandardInput(), "standard input", legacy);

    public static void Line(string text = "") => Print(Encoding.UTF8.GetBytes(text + "\n"));

    /// <summary>Prints one JSON object on a line; <paramref name="writeMembers"/> fills it.</summary>
    public static void Json(Action<Utf8JsonWriter> writeMembers) => Print(JsonText.Line(writeMembers));

    /// <summary>Prints rows as columns. Columns of text are aligned to the left, and the others to the right.</summary>
    public static void Table(IReadOnlyList<string[]> rows, Func<int, bool> isText)
    {
        int[] widths = [.. rows[0].Select((_, i) => rows.Max(row => row[i].Length))];
        foreach (string[] row in rows)
        {
            IEnumerable<string> cells =
                row.Select((cell, i) => isText(i) ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]));
            Line(string.Join("  ", cells).TrimEnd());
        }
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
    }

    public static void Progress(string text) => Errors.Write(Encoding.UTF8.GetBytes(text + "\n"));

    public static void Warning(string text) => Progress($"hark: warning: {text.ReplaceLineEndings(" ")}");

    public static void Error(string text) => Progress($"hark: {text.ReplaceLineEndings(" ")}");

    private static void Print(byte[] line)
    {
        Output.Write(line);
        OutputPipe.ThrowIfClosed();
    }
}
