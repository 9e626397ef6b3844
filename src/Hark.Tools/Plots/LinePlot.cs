using System.Text;
using Hark.IO.Files;
using static Hark.Tools.Plots.Markup;

namespace Hark.Tools.Plots;

/// <summary>A line plot as a self-contained SVG image, with its legend beside the data so that it hides none.</summary>
internal sealed class LinePlot(string title, Axis x, Axis y)
{
    private const int Left = 76, Top = 48, Width = 520, Height = 320, Bottom = Top + Height, Right = Left + Width;
    private const int LegendRow = 22;
    private const double CharacterWidth = 7.4;
    private const int MaxMarkedPoints = 24;

    // Okabe and Ito's palette, which colour-blind readers can tell apart.
    private static readonly string[] Colours =
        ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333"];

    private readonly List<(string Name, (double X, double Y)[] Points, bool Dashed)> _series = [];

    /// <summary>Adds a line, less the points that are not finite. An empty name gets no legend.</summary>
    public LinePlot Add(string name, IEnumerable<(double X, double Y)> points, bool dashed = false)
    {
        _series.Add((name, [.. points.Where(point => double.IsFinite(point.X + point.Y))], dashed));
        return this;
    }

    public void Save(string path) => OutputFile.Write(path, ToSvg());

    public string ToSvg()
    {
        Axis across = x.Fit(_series.SelectMany(series => series.Points, (_, point) => point.X));
        Axis up = y.Fit(_series.SelectMany(series => series.Points, (_, point) => point.Y));
        int longestName = _series.Select(series => series.Name.Length).DefaultIfEmpty().Max();
        double width = Math.Max(
            Right + 32 + (longestName == 0 ? 0 : 36 + (longestName * CharacterWidth)),
            Left + (title.Length * CharacterWidth * 1.3));
        int height = Math.Max(Bottom + 56, Top + ((_series.Count(series => series.Name != "") + 1) * LegendRow));

        var svg = new StringBuilder();
        Write(svg, $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{width:0}" height="{height}" viewBox="0 0 {width:0} {height}"
             role="img" font-family="system-ui, sans-serif" font-size="13" fill="#333">
            <title>{Escape(title)}</title>
            <rect width="100%" height="100%" fill="#fff"/>
            <text x="{Left}" y="28" font-size="16" font-weight="600">{Escape(title)}</text>
            <text x="{Left + (Width / 2)}" y="{Bottom + 42}" text-anchor="middle">{Escape(x.Label)}</text>
            <text transform="translate(20 {Top + (Height / 2)}) rotate(-90)"
             text-anchor="middle">{Escape(y.Label)}</text>
            """);
        DrawGrid(svg, across, up);
        DrawSeries(svg, across, up);
        return svg.Append("</svg>\n").ToString();
    }

    private static void DrawGrid(StringBuilder svg, Axis across, Axis up)
    {
        foreach (double tick in across.Ticks!)
        {
            double at = Left + (across.Place(tick) * Width);
            Write(svg, $"""<path d="M{at:0.#} {Top}V{Bottom}" stroke="#e6e6e6"/>""");
            Write(svg, $"""<text x="{at:0.#}" y="{Bottom + 19}" text-anchor="middle">{Axis.Format(tick)}</text>""");
        }

        foreach (double tick in up.Ticks!)
        {
            double at = Bottom - (up.Place(tick) * Height);
            Write(svg, $"""<path d="M{Left} {at:0.#}H{Right}" stroke="#e6e6e6"/>""");
            Write(svg, $"""<text x="{Left - 8}" y="{at + 4:0.#}" text-anchor="end">{Axis.Format(tick)}</text>""");
        }

        Write(svg, $"""<path d="M{Left} {Top}V{Bottom}H{Right}" fill="none" stroke="#888"/>""");
    }

    private void DrawSeries(StringBuilder svg, Axis across, Axis up)
    {
        // An inner image clips what lies beyond the axes, and needs no id that could clash within a page.
        string frame = $"""x="{Left - 4}" y="{Top - 4}" width="{Width + 8}" height="{Height + 8}" """;
        int legendY = Top + 8;
        foreach ((int index, (string name, (double X, double Y)[] points, bool dashed)) in _series.Index())
        {
            string colour = Colours[index % Colours.Length];
            string dashes = dashed ? "6 4" : index < Colours.Length ? "none" : "2 3";
            string pen = $"""fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}" """;
            (double X, double Y)[] placed = Array.ConvertAll(
                points, point => (4 + (across.Place(point.X) * Width), 4 + ((1 - up.Place(point.Y)) * Height)));
            string path = string.Join(' ', placed.Select(p => FormattableString.Invariant($"{p.X:0.#},{p.Y:0.#}")));
            Write(svg, $"""<svg {frame}><polyline points="{path}" {pen}stroke-linejoin="round"/>""");
            foreach ((double atX, double atY) in placed.Length <= MaxMarkedPoints ? placed : [])
            {
                Write(svg, $"""<circle cx="{atX:0.#}" cy="{atY:0.#}" r="3.5" fill="{colour}"/>""");
            }

            svg.Append("</svg>\n");
            if (name.Length > 0)
            {
                Write(svg, $"""<path d="M{Right + 20} {legendY}h24" {pen}/>""");
                Write(svg, $"""<text x="{Right + 52}" y="{legendY + 4}">{Escape(name)}</text>""");
                legendY += LegendRow;
            }
        }
    }
}
