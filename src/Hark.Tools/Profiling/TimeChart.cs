using System.Globalization;
using System.Text;
using Hark.Core.Diagnostics;
using Hark.Core.Numerics;
using Hark.Tools.Plots;
using static System.FormattableString;
using static Hark.Tools.Plots.Markup;

namespace Hark.Tools.Profiling;

/// <summary>A band across a <see cref="TimeChart"/>.</summary>
internal readonly record struct Lane(int Top, int Height)
{
    public int Bottom => Top + Height;
}

/// <summary>Lanes above one time axis, as SVG that is never wider than the page.</summary>
/// <param name="start">The first second shown.</param>
/// <param name="end">The last.</param>
/// <param name="length">The seconds in the whole recording, which decide how times are written.</param>
/// <param name="pixelsPerSecond">At most what fits <see cref="FullWidth"/>.</param>
internal sealed class TimeChart(double start, double end, double length, double pixelsPerSecond)
{
    public const int Left = 72, FullWidth = 1040;

    private const int LeastTickGap = 70;

    private static readonly double[] TickSeconds =
        [0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 43_200, 86_400];

    /// <summary>For each <see cref="Stage"/>: blues for the front end, warm colours for the search.</summary>
    public static string[] Colours { get; } =
        ["#003f66", "#0072b2", "#56b4e9", "#b5dff5", "#f0e442", "#e69f00", "#d55e00", "#009e73", "#cc79a7", "#999"];

    public StringBuilder Svg { get; } = new();

    /// <summary>Such as "2.5 s" in a short recording, and "1:30" or "2:01:30" in a longer one.</summary>
    public static string Clock(double seconds, double longest) => (long)Math.Round(seconds) is var whole && longest < 60
        ? Invariant($"{seconds:0.#} s")
        : longest < 3600 ? Invariant($"{whole / 60}:{whole % 60:00}")
        : Invariant($"{whole / 3600}:{whole / 60 % 60:00}:{whole % 60:00}");

    public double X(double seconds) => Left + ((Math.Clamp(seconds, start, end) - start) * pixelsPerSecond);

    /// <summary>Draws a lane's edges and scale, for values from 0 to about <paramref name="most"/>.</summary>
    public Axis DrawAxis(Lane lane, string label, double most)
    {
        Axis axis = new Axis(label, Min: 0).Fit([most]);
        DrawLabels(lane, label, axis.Max!.Value);
        return axis;
    }

    public void DrawLabels(Lane lane, string label, double top) => Write(Svg, $"""
        <path d="M{Left} {lane.Top}V{lane.Bottom}H{X(end):0.#}" fill="none" stroke="#888"/>
        <text x="{Left - 6}" y="{lane.Top + 8}" text-anchor="end">{Axis.Format(top)}</text>
        <text x="{Left - 6}" y="{lane.Bottom}" text-anchor="end">0</text>
        <text transform="translate(14 {lane.Top + (lane.Height / 2)}) rotate(-90)" text-anchor="middle">{label}</text>
        """);

    /// <summary>Stacks the stages: each is the area under itself and those before it, last stage first.</summary>
    public void DrawStages(Lane lane, Axis axis, int steps, double stepSeconds, Func<int, Stage, double> value)
    {
        double[] heights = Totals(steps, value);
        for (Stage stage = Stage.Other; stage >= 0; stage--)
        {
            string name = StageNames.Label(StageNames.All[(int)stage]);
            DrawArea(lane, Colours[(int)stage], name, stepSeconds, Array.ConvertAll(heights, axis.Place));
            heights = Arrays.Of(steps, step => heights[step] - value(step, stage));
        }
    }

    public static double[] Totals(int steps, Func<int, Stage, double> value) =>
        Arrays.Of(steps, step => Enum.GetValues<Stage>().Sum(stage => value(step, stage)));

    /// <summary>Fills, for each step of time, its share of the lane's height.</summary>
    public void DrawArea(Lane lane, string colour, string title, double stepSeconds, double[] shares)
    {
        Svg.Append(
            CultureInfo.InvariantCulture,
            $"""<path fill="{colour}" shape-rendering="crispEdges" d="M{Left} {lane.Bottom}""");
        for (int step = 0, last = lane.Bottom; step <= shares.Length; step++)
        {
            double filled = step == shares.Length ? 0 : Math.Clamp(shares[step], 0, 1);
            int y = lane.Bottom - (int)Math.Round(filled * lane.Height);
            if (y != last)
            {
                Svg.Append(CultureInfo.InvariantCulture, $"H{X(start + (step * stepSeconds)):0.#}V{last = y}");
            }
        }

        Write(Svg, $"""Z"><title>{title}</title></path>""");
    }

    /// <summary>The whole picture, with the time axis below the last lane.</summary>
    public string ToSvg(Lane last, string description)
    {
        double step = TickSeconds.FirstOrDefault(tick => tick * pixelsPerSecond >= LeastTickGap, end - start);
        for (double tick = (long)Math.Ceiling((start / step) - 1e-9); tick * step <= end + 1e-9; tick++)
        {
            (double x, string label) = (X(tick * step), Clock(tick * step, step < 1 ? 0 : length));
            Write(Svg, $"""
                <path d="M{x:0.#} {last.Bottom}v5" stroke="#888"/>
                <text x="{x:0.#}" y="{last.Bottom + 19}" text-anchor="middle">{label}</text>
                """);
        }

        const int Width = Left + FullWidth + 32;
        return Invariant($"""
            <svg viewBox="0 0 {Width} {last.Bottom + 24}" font-size="12" fill="#333" role="img"
             aria-label="{description}">
            {Svg}</svg>
            """);
    }
}
