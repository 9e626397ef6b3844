using System.Collections.ObjectModel;
using Hark.Grammars.Syntax;
using Hark.IO.Tables;
using Hark.IO.Text;
using Hark.Phonetics.Lexicons;
using Hark.Recognition;

namespace Hark.Training.Corpora;

/// <summary>The labels of one recording.</summary>
/// <param name="Pattern">Its name as the file gives it, such as <c>*/sample1.lab</c>.</param>
/// <param name="Labels">Its words, or its phones when the file has no words.</param>
/// <param name="Line">Where it starts.</param>
internal sealed record LabelList(string Pattern, string[] Labels, int Line);

/// <summary>Reads HTK's master label files, which hold the transcripts of many recordings.</summary>
internal static class MasterLabelFile
{
    private const int MaxFolderDepth = 8, MaxLinesInATranscript = 100_000;

    public static bool Is(string text) => text.AsSpan().TrimStart().StartsWith("#!MLF!#");

    public static List<LabelList> Parse(string text, string path)
    {
        if (text.AsSpan().Count("\n.") > Manifest.MaxRows)
        {
            throw new HarkException(path, $"there are more than the limit of {Manifest.MaxRows} transcripts.");
        }

        var transcripts = new List<LabelList>();
        var rows = new List<string[]>();
        (string Pattern, int Line)? open = null;
        bool inAlternative = false;
        int lastLine = 0;
        foreach ((string whole, int line) in TextFile.Lines(text))
        {
            string entry = whole.Trim();
            lastLine = line;
            if (open is not { } start)
            {
                open = entry == "#!MLF!#" ? null : (Pattern(entry, path, line), line);
                inAlternative = false;
            }
            else if (entry == ".")
            {
                transcripts.Add(new LabelList(start.Pattern, HighestLevel(rows), start.Line));
                rows.Clear();
                open = null;
            }
            else if (entry is ['"', .., '"'] && Path.GetExtension(entry) is ".lab\"" or ".rec\"")
            {
                throw new HarkException(path, $"the transcript from line {start.Line} has not ended with \".\".", line);
            }
            else if (line - start.Line > MaxLinesInATranscript || entry.Length > DelimitedText.MaxCellLength)
            {
                throw new HarkException(
                    path,
                    $"the transcript passes the limit of {MaxLinesInATranscript} lines, " +
                    $"each of up to {DelimitedText.MaxCellLength} characters.",
                    line);
            }
            else if (!(inAlternative |= entry == "///"))
            {
                rows.Add(Labels(Words.Split(entry)));
            }
        }

        return open is { } cut
            ? throw new HarkException(
                path, $"the file is cut short: the transcript from line {cut.Line} does not end with \".\".", lastLine)
            : transcripts;
    }

    /// <summary>
    /// The transcripts as a manifest. A recording is the WAV file of the same name, in or below the file's folder.
    /// </summary>
    public static List<ManifestRow> ToManifest(string text, string path)
    {
        string folder = Path.GetDirectoryName(path) is [_, ..] parent ? parent : ".";
        var search = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MaxRecursionDepth = MaxFolderDepth,
            MatchCasing = MatchCasing.CaseInsensitive,
        };
        var recordings = new Lazy<ILookup<string, string>>(() =>
            Directory.EnumerateFiles(folder, "*.wav", search).ToLookup(file => Path.GetFileNameWithoutExtension(file)));
        List<ManifestRow> rows = Parse(text, path).ConvertAll(transcript => new ManifestRow(
            Recording(transcript),
            "",
            string.Join(' ', transcript.Labels.Where(IsSpoken)),
            "",
            ReadOnlyDictionary<string, string>.Empty,
            transcript.Line));
        return rows.Count > 0 ? rows : throw new HarkException(path, "the file has no transcripts.");

        string Recording(LabelList transcript)
        {
            string tail = Path.ChangeExtension(transcript.Pattern.TrimStart('*'), null);
            string beside =
                Path.Combine(folder, (transcript.Pattern.StartsWith('*') ? tail.TrimStart('/') : tail) + ".wav");
            string[] found = File.Exists(beside) ? [beside] : [.. recordings.Value[Path.GetFileName(tail)]];
            found = found.Length > 1
                ? Array.FindAll(
                    found, file => Path.ChangeExtension(file, null).EndsWith(tail, StringComparison.Ordinal))
                : found;
            return found.Length > 1
                ? throw new HarkException(
                    path, $"\"{transcript.Pattern}\" could be {found[0]} or {found[1]}.", transcript.Line)
                : found.FirstOrDefault(beside);
        }
    }

    private static bool IsSpoken(string label) =>
        label is not ("sil" or "sp") && !Vocabulary.IsStart(label) && !Vocabulary.IsEnd(label);

    private static string Pattern(string entry, string path, int line) => entry switch
    {
        ['"', _, .., '"'] when entry.Count('"') == 2 => entry[1..^1].Replace('\\', '/'),
        _ when entry.Contains("->") || entry.Contains("=>") =>
            throw new HarkException(path, "labels in other folders (-> and =>) are not supported.", line),
        _ => throw new HarkException(path, "expected a quoted name such as \"*/sample1.lab\".", line),
    };

    // A line is [start [end]] label [score] {label [score]}. A lone number is a label, such as a spoken digit.
    private static string[] Labels(string[] fields)
    {
        int times = fields.Take(Math.Min(2, fields.Length - 1)).TakeWhile(field => field.All(char.IsAsciiDigit))
            .Count();
        return [.. fields.Skip(times).Where((field, i) => i == 0 || !IsScore(field)).Select(Headword.Unquote)];
    }

    private static bool IsScore(string field) =>
        field.Contains('.') && double.TryParse(field, System.Globalization.CultureInfo.InvariantCulture, out _);

    // An alignment names a word only on the line of its first phone.
    private static string[] HighestLevel(List<string[]> rows)
    {
        int levels = rows.Select(row => row.Length).DefaultIfEmpty().Max();
        return [.. rows.Where(row => row.Length == levels).Select(row => row[^1])];
    }
}
