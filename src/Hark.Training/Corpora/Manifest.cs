using System.Collections.ObjectModel;
using System.Text;
using Hark.IO.Tables;
using Hark.IO.Text;
using Hark.Phonetics.Words;

namespace Hark.Training.Corpora;

/// <summary>
/// Reads a table of recordings. The header names the columns <c>audio</c> and <c>text</c>, and may name
/// <c>speaker</c>, <c>intent</c> and <c>slots</c>, in any order and case, between tabs, commas or semicolons.
/// </summary>
internal static class Manifest
{
    public const int MaxRows = 1_000_000, MaxBytes = 64 << 20;

    // A spreadsheet may have a title or a "sep=;" line above the header.
    private const int MaxLinesAboveHeader = 20;

    private const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;

    private static readonly string[] Columns = ["audio", "speaker", "text", "intent", "slots"];

    public static IReadOnlyList<ManifestRow> Read(string path, Encoding? legacy = null) =>
        Parse(TextFile.Read(path, legacy, MaxBytes), path);

    /// <summary>Reads a manifest's text. Its audio paths are relative to <paramref name="path"/>.</summary>
    public static IReadOnlyList<ManifestRow> Parse(string text, string path)
    {
        if (MasterLabelFile.Is(text))
        {
            return MasterLabelFile.ToManifest(text, path);
        }

        (string[] header, char delimiter, int headerLine) = FindHeader(text, path);
        if (DelimitedText.HasMoreLinesThan(headerLine + MaxRows, text, delimiter))
        {
            throw new HarkException(path, $"the manifest has more than the limit of {MaxRows} rows.");
        }

        int[] places = Array.ConvertAll(Columns, column => Array.IndexOf(header, column));
        var rows = new List<ManifestRow>();
        foreach ((string[] cells, int line) in DelimitedText.Rows(text, delimiter, path))
        {
            // Manifests that were joined end to end repeat their header, and one copied from a page may be fenced.
            if (line <= headerLine || cells is ["```"] || cells.SequenceEqual(header, StringComparer.OrdinalIgnoreCase))
            {
                continue;
            }

            if (delimiter != '\t' && header[^1] == "slots" && cells.Length > header.Length)
            {
                cells[header.Length - 1] = string.Join(delimiter, cells[(header.Length - 1)..]).TrimEnd(delimiter);
            }
            else if (cells.Skip(header.Length).Any(cell => cell.Length > 0))
            {
                string fix = delimiter == '\t' ? "Remove the extra tab." : $"Quote a cell that holds \"{delimiter}\".";
                throw new HarkException(
                    path, $"the row has {cells.Length} cells, the header {header.Length}. {fix}", line);
            }

            string[] row = Array.ConvertAll(places, place => Spelling.Compose(cells.ElementAtOrDefault(place) ?? ""));
            string audio = Locate(cells.ElementAtOrDefault(places[0]) ?? "", path, line);
            rows.Add(new(audio, row[1], row[2], row[3], ParseSlots(row[4], path, line), line));
        }

        return rows.Count > 0 ? rows : throw new HarkException(path, "the manifest lists no recordings.");
    }

    private static (string[] Header, char Delimiter, int Line) FindHeader(string text, string path)
    {
        foreach ((string line, int number) in TextFile.Lines(text).Take(MaxLinesAboveHeader + 1))
        {
            foreach (char delimiter in "\t,;")
            {
                string[] header =
                    DelimitedText.Rows(line.ToLowerInvariant(), delimiter, path).FirstOrDefault().Cells ?? [];
                if (!header.Contains("audio") || !header.Contains("text"))
                {
                    continue;
                }

                return Array.Find(Columns, column => header.AsSpan().Count(column) > 1) is { } twice
                    ? throw new HarkException(path, $"two columns are named \"{twice}\".", number)
                    : (header[..(Array.FindLastIndex(header, name => name.Length > 0) + 1)], delimiter, number);
            }
        }

        throw new HarkException(
            path,
            "a manifest begins with a header that names the columns \"audio\" and \"text\", " +
            "between tabs, commas or semicolons.",
            1);
    }

    private static string Locate(string audio, string manifest, int line)
    {
        if (audio.Length == 0)
        {
            throw new HarkException(manifest, "the \"audio\" cell is empty.", line);
        }

        // A manifest made on Windows has backslashes, and a file named "-" must not mean standard input.
        string folder = Path.GetDirectoryName(manifest) is { Length: > 0 } named ? named : audio == "-" ? "." : "";
        string path = Path.Combine(folder, audio);
        return audio.Contains('\\') && !File.Exists(path) ? Path.Combine(folder, audio.Replace('\\', '/')) : path;
    }

    private static IReadOnlyDictionary<string, string> ParseSlots(string cell, string path, int line)
    {
        if (cell.Length == 0)
        {
            return ReadOnlyDictionary<string, string>.Empty;
        }

        var slots = new Dictionary<string, string>();
        foreach (string pair in cell.Split(';', Tidy).SelectMany(PartedByCommas))
        {
            if (pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, var value])
            {
                throw new HarkException(path, $"the slot \"{pair}\" is not of the form name=value.", line);
            }

            slots[name] = value;
        }

        return slots;
    }

    /// <summary>A comma parts two slots where a name and "=" follow it. Otherwise it is part of a value.</summary>
    private static List<string> PartedByCommas(string text)
    {
        List<string> pairs = [];
        foreach (string part in text.Split(','))
        {
            if (pairs.Count == 0 || part.Contains('='))
            {
                pairs.Add(part.Trim());
            }
            else
            {
                pairs[^1] += $",{part}";
            }
        }

        return pairs;
    }
}
