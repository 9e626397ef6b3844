using System.Globalization;
using System.Text;
using Hark.Core.Diagnostics;
using Hark.Core.Numerics;
using Hark.Tools.Plots;
using static Hark.Tools.Plots.Markup;

namespace Hark.Tools.Profiling;

/// <summary>The words, the spectrogram, the cost of each frame and the active tokens, above one time axis.</summary>
internal sealed class TimelinePicture(Timeline timeline)
{
    private const int Left = 72, WantedWidth = 1050;
    private const double LeastFrameWidth = 1.5, MostFrameWidth = 6;

    private static readonly Lane WordLane = new(2, 24), SoundLane = new(30, 128);
    private static readonly Lane CostLane = new(176, 120), TokenLane = new(316, 50);

    private readonly StringBuilder _svg = new();
    private readonly double _frameWidth =
        Math.Clamp(WantedWidth / (double)timeline.Frames, LeastFrameWidth, MostFrameWidth);

    /// <summary>For each <see cref="Stage"/>: blues for the front end, warm colours for the search.</summary>
    public static string[] Colours { get; } =
        ["#003f66", "#0072b2", "#56b4e9", "#b5dff5", "#f0e442", "#e69f00", "#d55e00", "#009e73", "#cc79a7", "#999"];

    private double Width => timeline.Frames * _frameWidth;

    public string ToSvg()
    {
        Write(_svg, $"""
            <svg width="{Left + Width + 24:0}" height="{TokenLane.Bottom + 24}" font-size="12" fill="#333" role="img"
             aria-label="Words, spectrogram, cost and tokens over time">
            """);
        DrawSound();
        DrawCosts();
        Axis tokens = DrawAxis(TokenLane, "tokens", Enumerable.Range(0, timeline.Frames).Max(timeline.Tokens));
        DrawArea(TokenLane, "#777", "active tokens", frame => tokens.Place(timeline.Tokens(frame)));
        DrawWords();
        DrawSeconds();
        return _svg.Append("</svg>").ToString();
    }

    private void DrawSound()
    {
        Write(_svg, $"""
            <image x="{Left}" y="{SoundLane.Top}" width="{timeline.Spectrogram.Frames * _frameWidth:0.#}"
             height="{SoundLane.Height}" preserveAspectRatio="none"
             href="data:image/png;base64,{Convert.ToBase64String(timeline.Spectrogram.ToPng())}"/>
            """);
        DrawLabels(SoundLane, "kHz, mel scale", timeline.Spectrogram.TopHz / 1000.0);
    }

    // Each stage is drawn as the area under itself and those before it, last stage first.
    private void DrawCosts()
    {
        double[] heights =
            Arrays.Of(timeline.Frames, frame => Enum.GetValues<Stage>().Sum(stage => Microseconds(frame, stage)));

        // Frames in which the process was interrupted would flatten all the others.
        double typicalMost = 1.5 * heights.Order().ElementAt(heights.Length * 9 / 10);
        Axis axis = DrawAxis(CostLane, "µs a frame", Math.Min(heights.Max(), typicalMost));
        for (Stage stage = Stage.Other; stage >= 0; stage--)
        {
            DrawArea(
                CostLane,
                Colours[(int)stage],
                StageNames.Label(StageNames.All[(int)stage]),
                frame => axis.Place(heights[frame]));
            heights = Arrays.Of(heights.Length, frame => heights[frame] - Microseconds(frame, stage));
        }
    }

    private void DrawArea(Lane lane, string colour, string title, Func<int, double> share)
    {
        _svg.Append(
            CultureInfo.InvariantCulture,
            $"""<path fill="{colour}" shape-rendering="crispEdges" d="M{Left} {lane.Bottom}""");
        for (int frame = 0, last = lane.Bottom; frame <= timeline.Frames; frame++)
        {
            double filled = frame == timeline.Frames ? 0 : Math.Clamp(share(frame), 0, 1);
            int y = lane.Bottom - (int)Math.Round(filled * lane.Height);
            if (y != last)
            {
                _svg.Append(CultureInfo.InvariantCulture, $"H{Left + (frame * _frameWidth):0.#}V{last = y}");
            }
        }

        Write(_svg, $"""Z"><title>{title}</title></path>""");
    }

    private void DrawWords()
    {
        foreach (RecognizedWord word in timeline.Results.SelectMany(heard => heard.Result.Words))
        {
            (double start, double end) = (X(word.Start), X(word.End));
            double fontSize = Math.Clamp((end - start) / (0.75 * word.Word.Length), 7, 13);
            Write(_svg, $"""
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

    private void DrawSeconds()
    {
        double step = X(0.5) - X(0) >= 100 ? 0.5 : 1;
        for (double seconds = 0; X(seconds) <= Left + Width; seconds += step)
        {
            Write(_svg, $"""<path d="M{X(seconds):0.#} {TokenLane.Bottom}v5" stroke="#888"/>""");
            Write(
                _svg,
                $"""<text x="{X(seconds):0.#}" y="{TokenLane.Bottom + 19}" text-anchor="middle">{seconds} s</text>""");
        }
    }

    private Axis DrawAxis(Lane lane, string label, double most)
    {
        Axis axis = new Axis(label, Min: 0).Fit([Math.Max(most, 1)]);
        DrawLabels(lane, label, axis.Max!.Value);
        return axis;
    }

    private void DrawLabels(Lane lane, string label, double top) => Write(_svg, $"""
        <path d="M{Left} {lane.Top}V{lane.Bottom}h{Width:0.#}" fill="none" stroke="#888"/>
        <text x="{Left - 6}" y="{lane.Top + 8}" text-anchor="end">{Axis.Format(top)}</text>
        <text x="{Left - 6}" y="{lane.Bottom}" text-anchor="end">0</text>
        <text transform="translate(14 {lane.Top + (lane.Height / 2)}) rotate(-90)" text-anchor="middle">{label}</text>
        """);

    private double Microseconds(int frame, Stage stage) => 1e6 * timeline.Seconds(frame, stage);

    private double X(double seconds) => Left + (seconds / timeline.FrameSeconds * _frameWidth);

    private readonly record struct Lane(int Top, int Height)
    {
        public int Bottom => Top + Height;
    }
}
