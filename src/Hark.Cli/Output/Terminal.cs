using System.Text;
using System.Text.Json;
using Hark.IO.Text;

namespace Hark.Cli;

/// <summary>Results go to standard output and the rest to standard error, in UTF-8, each line as it is made.</summary>
internal static class Terminal
{
    private const int MaxMessageLength = 2000;

    /// <summary>
    /// The lines of standard input, each as soon as it has been typed. It is decoded as a file would be.
    /// </summary>
    public static IEnumerable<string> InputLines(Encoding? legacy = null) =>
        TextFile.StreamLines(Console.OpenStandardInput(), "standard input", legacy);

    /// <summary>The texts on the command line, or else the lines of standard input that are not blank.</summary>
    public static IEnumerable<string> Texts(string[]? given, Encoding? legacy) =>
        (given is [_, ..] ? given : InputLines(legacy).Where(line => !string.IsNullOrWhiteSpace(line)))
            .Select(text => text.Trim());

    public static void Line(string text = "") => StandardOutput.Write(Encoding.UTF8.GetBytes(text + "\n"));

    /// <summary>Prints one JSON object on a line; <paramref name="writeMembers"/> fills it.</summary>
    public static void Json(Action<Utf8JsonWriter> writeMembers) => StandardOutput.Write(JsonText.Line(writeMembers));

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

    public static void Progress(string text)
    {
        try
        {
            using Stream errors = Console.OpenStandardError();
            errors.Write(Encoding.UTF8.GetBytes(text + "\n"));
        }
        catch (Exception e) when (IsWriteFailure(e))
        {
            // There is nowhere left to complain, and a log that is full must not cost the results.
        }
    }

    public static void Warning(string text) => Progress($"hark: warning: {OneLine(text)}");

    public static void Error(string text) => Progress($"hark: {OneLine(text)}");

    // .NET reports a closed descriptor as the second, and a limit on file size as the third.
    private static bool IsWriteFailure(Exception e) =>
        e is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    // A message may quote a damaged file, which must not flood the terminal or send it commands.
    private static string OneLine(string text)
    {
        const int Half = MaxMessageLength / 2;
        char[] line = (text.Length > MaxMessageLength ? $"{text[..Half]} ... {text[^Half..]}" : text).ToCharArray();
        return new string(Array.ConvertAll(line, c => char.IsControl(c) ? ' ' : c));
    }
}
