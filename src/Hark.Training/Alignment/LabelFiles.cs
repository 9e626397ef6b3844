using System.Text;
using Hark.Training.Corpora;
using static System.FormattableString;

namespace Hark.Training.Alignment;

/// <summary>Timings in the formats of other programs.</summary>
internal static class LabelFiles
{
    private const double HtkUnitsPerSecond = 1e7;

    /// <summary>A Praat TextGrid with the tiers "words" and "phones". Pauses are empty intervals.</summary>
    public static string TextGrid(Timing timing)
    {
        var text = new StringBuilder(Invariant($"""
            File type = "ooTextFile"
            Object class = "TextGrid"

            xmin = 0
            xmax = {timing.Seconds}
            tiers? <exists>
            size = 2
            item []:

            """));
        AppendTier(text, 1, "words", timing.Words.Select(word => word.Whole), timing.Seconds);
        AppendTier(text, 2, "phones", timing.Words.SelectMany(word => word.Phones), timing.Seconds);
        return text.ToString();
    }

    /// <summary>
    /// An HTK label file: a phone on each line, in units of 100 ns, with each word beside its first phone.
    /// </summary>
    public static string Htk(Timing timing)
    {
        var wordAt = timing.Words.ToDictionary(word => word.Phones[0].Start, word => " " + HtkName(word.Word));
        return string.Concat(
            from phone in WithPauses(timing.Words.SelectMany(word => word.Phones), timing.Seconds, "sil")
            let times = Invariant($"{phone.Start * HtkUnitsPerSecond:0} {phone.End * HtkUnitsPerSecond:0}")
            select $"{times} {HtkName(phone.Label)}{wordAt.GetValueOrDefault(phone.Start)}\n");
    }

    /// <summary>
    /// A name for each row's label file, less its extension: the recording's path below the folder that all of them
    /// share, and its line in the manifest where that is not enough.
    /// </summary>
    public static Dictionary<ManifestRow, string> Names(IReadOnlyList<ManifestRow> rows)
    {
        string[][] paths = [.. rows.Select(
            row => Path.ChangeExtension(Path.GetFullPath(row.Audio), null).Split(Path.DirectorySeparatorChar))];

        // A missing file gets no labels, and must not decide where the others' go.
        string[][] present = [.. paths.Where((_, i) => File.Exists(rows[i].Audio))];
        int shared = present.Select(path => path.AsSpan(..^1).CommonPrefixLength(present[0].AsSpan(..^1)))
            .DefaultIfEmpty().Min();
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return rows.Zip(paths, (row, path) => (Row: row, Name: Path.Join([.. path.Skip(shared)])))
            .ToDictionary(
                one => one.Row, one => taken.Add(one.Name) ? one.Name : Invariant($"{one.Name}.line{one.Row.Line}"));
    }

    private static void AppendTier(
        StringBuilder text, int number, string name, IEnumerable<TimedLabel> segments, double seconds)
    {
        TimedLabel[] intervals = [.. WithPauses(segments, seconds, "")];
        text.Append(Invariant($"""
                item [{number}]:
                    class = "IntervalTier"
                    name = "{name}"
                    xmin = 0
                    xmax = {seconds}
                    intervals: size = {intervals.Length}

            """));
        foreach ((int i, TimedLabel interval) in intervals.Index())
        {
            text.Append(Invariant($"""
                        intervals [{i + 1}]:
                            xmin = {interval.Start}
                            xmax = {interval.End}
                            text = "{interval.Label.Replace("\"", "\"\"", StringComparison.Ordinal)}"

                """));
        }
    }

    private static IEnumerable<TimedLabel> WithPauses(IEnumerable<TimedLabel> segments, double seconds, string pause)
    {
        double now = 0;
        foreach (TimedLabel segment in segments.Append(new TimedLabel(pause, seconds, seconds)))
        {
            TimedLabel[] both = [new(pause, now, segment.Start), segment];
            foreach (TimedLabel one in both.Where(one => one.End > one.Start))
            {
                yield return one;
            }

            now = segment.End;
        }
    }

    // HTK reads a backslash as an escape, a leading quote as the start of a string, and a number as a score.
    private static string HtkName(string name)
    {
        string escaped =
            name.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal);
        return name is ['\'' or '-' or '+' or '.' or (>= '0' and <= '9'), ..] ? $"\"{escaped}\"" : escaped;
    }
}
