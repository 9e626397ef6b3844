using System.Globalization;

namespace Hark.Tools.Profiling;

/// <summary>
/// A run, or an earlier one beside it, as rows of text for the terminal and the page. Row 0 is the heading.
/// </summary>
internal sealed class ProfileTables(Profile run, Profile? earlier)
{
    private static readonly (string Name, string Label, string Format)[] FigureRows =
    [
        ("audio_s", "audio, s", "N1"),
        ("cpu_s", "CPU time, s", "N3"),
        ("real_time_factor", "real-time factor", "0.00000"),
        ("load_s", "CPU time to load, s", "N3"),
        ("frame_median_ms", "frame time: median, ms", "N4"),
        ("frame_p99_ms", "frame time: 99th percentile, ms", "N3"),
        ("frame_worst_ms", "frame time: worst, ms", "N3"),
        ("missed_deadlines", "missed deadlines", "N0"),
        ("overruns", "microphone overruns", "N0"),
        ("results", "results", "N0"),
        ("result_median_ms", "time to a result: median, ms", "N2"),
        ("result_worst_ms", "time to a result: worst, ms", "N2"),
        ("tokens_mean", "active tokens: mean", "N0"),
        ("tokens_max", "active tokens: most", "N0"),
        ("gaussians_per_frame", "Gaussians per decoded frame", "N0"),
        ("allocated_bytes", "allocated in frames, bytes", "N0"),
        ("collections", "garbage collections", "N0"),
        ("own_memory_mb", "own memory, MB", "N1"),
        ("peak_memory_mb", "peak resident memory, MB", "N1"),
        ("temperature_c", "temperature, °C", "N1"),
    ];

    public Assessment Assessment { get; } = new(run);

    public List<string[]> Stages()
    {
        double total = run.Stages.Values.Sum();
        List<string[]> rows =
            [earlier is null ? ["stage", "ms per audio second", "share"] : Heading("ms per audio second")];
        foreach ((string stage, double seconds) in run.Stages)
        {
            Add(StageNames.Label(stage), seconds, earlier?.Stages.GetValueOrDefault(stage));
        }

        Add("all stages", total, earlier?.Stages.Values.Sum());
        return rows;

        void Add(string label, double seconds, double? before)
        {
            string[] row = Row(label, "N3", run.PerAudioSecond(seconds), earlier?.PerAudioSecond(before ?? 0));
            rows.Add(earlier is null ? [.. row, Format(total > 0 ? seconds / total : 0, "0%")] : row);
        }
    }

    public List<string[]> Figures()
    {
        List<string[]> rows = [earlier is null ? ["figure", run.Name] : Heading("figure")];
        foreach ((string name, string label, string format) in FigureRows.Where(r => run.Figures.ContainsKey(r.Name)))
        {
            double? before = earlier is not null && earlier.Figures.TryGetValue(name, out double value) ? value : null;
            rows.Add(Row(label, format, run.Figures[name], before));
        }

        // Of a single run, the headline has already said these.
        foreach ((string name, string fact) in
            run.Facts.Where(fact => earlier is not null || fact.Key is not ("grammar" or "verdict")))
        {
            string label = StageNames.Label(name);
            rows.Add(earlier is null ? [label, fact] : [label, earlier.Facts.GetValueOrDefault(name, ""), fact, ""]);
        }

        return rows;
    }

    private string[] Heading(string first) => [first, earlier!.Name, run.Name, "change"];

    private string[] Row(string label, string format, double now, double? before) => earlier is null
        ? [label, Format(now, format)]
        : [label, Format(before, format), Format(now, format), Change(before, now)];

    private static string Change(double? before, double now) =>
        before > 0 ? Format((now / before) - 1, "+0%;-0%;0%") : "";

    private static string Format(double? value, string format) =>
        value?.ToString(format, CultureInfo.InvariantCulture) ?? "";
}
