using Hark.Core.Diagnostics;
using Hark.Core.Numerics;
using Hark.Tools.Plots;
using static Hark.Tools.Plots.Markup;

namespace Hark.Tools.Profiling;

/// <summary>
/// The two pictures of a <see cref="Timeline"/>: all of it at a glance, and a stretch frame by frame.
/// </summary>
internal static class TimelinePicture
{
    /// <summary>The longest stretch in which words and frames can still be read.</summary>
    public const int StretchSeconds = 10;

    private const int MostPixelsPerSecond = 600;

    private static readonly Lane WordLane = new(2, 24), SoundLane = new(30, 128);
    private static readonly Lane CostLane = new(176, 120), TokenLane = new(316, 50);
    private static readonly Lane ResultLane = new(2, 8), ShareLane = new(16, 120);

    /// <summary>The share of a core that each stage took, and where the results came.</summary>
    public static string Whole(Timeline timeline)
    {
        Overview overview = timeline.Overview;
        double seconds = timeline.Length * timeline.FrameSeconds;
        double binSeconds = overview.BinFrames * timeline.FrameSeconds;
        int bins = (int)((timeline.Length + overview.BinFrames - 1) / overview.BinFrames);
        double Percent(int bin, Stage stage) => 100 * overview.Seconds(bin, stage) / binSeconds;

        var chart = new TimeChart(0, seconds, seconds, TimeChart.FullWidth / seconds);
        Axis axis = chart.DrawAxis(ShareLane, "% of a core", Typical(TimeChart.Totals(bins, Percent), least: 0.01));
        chart.DrawStages(ShareLane, axis, bins, binSeconds, Percent);
        chart.DrawArea(
            ResultLane, "#333", "results", binSeconds, Arrays.Of(bins, i => overview.HasResult(i) ? 1.0 : 0));
        Write(
            chart.Svg, $"""<text x="{TimeChart.Left - 6}" y="{ResultLane.Bottom}" text-anchor="end">results</text>""");
        return chart.ToSvg(ShareLane, "Cost and results over the whole recording");
    }

    /// <summary>The words, the spectrogram, the cost of each frame and the active tokens.</summary>
    public static string Stretch(Timeline timeline, int first, int frames)
    {
        double step = timeline.FrameSeconds, start = first * step, end = (first + frames) * step;
        double length = timeline.Length * step;
        double pixelsPerSecond = Math.Min(TimeChart.FullWidth / Math.Min(length, StretchSeconds), MostPixelsPerSecond);

        // Gaussians are scored on every second frame, which would shimmer where a frame is one pixel wide.
        int group = pixelsPerSecond * step < 3 ? 2 : 1, steps = (frames + group - 1) / group;
        double Microseconds(int at, Stage stage) => Enumerable.Range(at * group, Math.Min(group, frames - (at * group)))
            .Average(frame => 1e6 * timeline.Seconds(first + frame, stage));

        var chart = new TimeChart(start, end, length, pixelsPerSecond);
        DrawSound(chart, timeline, first, Math.Min(frames, timeline.Spectrogram.Frames - first));
        Axis cost = chart.DrawAxis(CostLane, "µs a frame", Typical(TimeChart.Totals(steps, Microseconds), least: 1));
        chart.DrawStages(CostLane, cost, steps, group * step, Microseconds);
        double[] tokens = Arrays.Of(frames, frame => (double)timeline.Tokens(first + frame));
        Axis most = chart.DrawAxis(TokenLane, "tokens", Math.Max(tokens.Max(), 1));
        chart.DrawArea(TokenLane, "#777", "active tokens", step, Array.ConvertAll(tokens, most.Place));
        foreach (RecognizedWord word in timeline.WordsBetween(start, end))
        {
            DrawWord(chart, word);
        }

        return chart.ToSvg(TokenLane, "Words, spectrogram, cost and tokens over time");
    }

    // The few steps in which the process was interrupted would flatten all the others.
    private static double Typical(double[] heights, double least) =>
        Math.Max(Math.Min(heights.Max(), 1.5 * heights.Order().ElementAt(heights.Length * 19 / 20)), least);

    private static void DrawSound(TimeChart chart, Timeline timeline, int first, int frames)
    {
        if (frames > 0)
        {
            double width = chart.X((first + frames) * timeline.FrameSeconds) - TimeChart.Left;
            Write(chart.Svg, $"""
                <image x="{TimeChart.Left}" y="{SoundLane.Top}" width="{width:0.#}" height="{SoundLane.Height}"
                 preserveAspectRatio="none"
                 href="data:image/png;base64,{Convert.ToBase64String(timeline.Spectrogram.ToPng(first, frames))}"/>
                """);
        }

        chart.DrawLabels(SoundLane, "kHz, mel scale", timeline.Spectrogram.TopHz / 1000.0);
    }

    private static void DrawWord(TimeChart chart, RecognizedWord word)
    {
        (double start, double end) = (chart.X(word.Start), chart.X(word.End));
        double fontSize = Math.Clamp((end - start) / (0.75 * word.Word.Length), 7, 13);
        Write(chart.Svg, $"""
            <g><title>{Escape(word.Word)}: {word.Start:0.00}-{word.End:0.00} s, {word.Confidence:0%}</title>
            <rect x="{start:0.#}" y="{WordLane.Top}" width="{end - start:0.#}" height="{WordLane.Height}"
             fill="#e3f0f8" stroke="#fff"/>
            <text x="{(start + end) / 2:0.#}" y="{WordLane.Bottom - 7}" font-size="{fontSize:0.#}"
             text-anchor="middle">{Escape(word.Word)}</text>
            <path d="M{start:0.#} {SoundLane.Top}V{SoundLane.Bottom}M{end:0.#} {SoundLane.Top}V{SoundLane.Bottom}"
             stroke="#0072b2"/></g>
            """);
    }
}
