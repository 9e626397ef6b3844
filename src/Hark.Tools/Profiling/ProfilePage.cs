using System.Text;
using static Hark.Tools.Plots.Markup;

namespace Hark.Tools.Profiling;

/// <summary>A profile as one HTML page that loads nothing and runs no script.</summary>
internal static class ProfilePage
{
    private const string Style = """
        body { font: 14px/1.45 system-ui, sans-serif; color: #222; background: #fff }
        body { margin: 24px auto; padding: 0 24px; max-width: 1150px }
        h1 { font-size: 22px } h2 { font-size: 17px; margin-top: 28px }
        h3 { font-size: 14px; margin: 22px 0 2px; overflow-wrap: anywhere }
        p { margin: 2px 0 6px; color: #555 }
        .tables { display: flex; flex-wrap: wrap; gap: 16px 56px; align-items: start }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums }
        th, td { padding: 2px 0 2px 24px; text-align: right; border-bottom: 1px solid #e6e6e6 }
        th { border-color: #888 } tr > :first-child { text-align: left; padding-left: 0 }
        .key { display: inline-block; width: 11px; height: 11px; margin-right: 6px }
        .legend > span { margin-right: 14px; white-space: nowrap }
        .timeline { overflow-x: auto } .timeline > svg { display: block; min-width: 760px }
        summary { cursor: pointer; margin: 4px 0; overflow-wrap: anywhere } td { overflow-wrap: anywhere }
        .verdict { border-left: 6px solid #d55e00; background: #fdf3ec; padding: 10px 16px; margin-bottom: 24px }
        .verdict.good { border-color: #009e73; background: #edf8f4 }
        .verdict h2 { margin: 0 0 4px; font-size: 20px; overflow-wrap: anywhere } .verdict p { color: #222 }
        .verdict ul { margin: 2px 0 6px }
        """;

    public static string Html(ProfileTables tables, IReadOnlyList<Timeline> timelines)
    {
        var page = new StringBuilder();
        Write(page, $"""
            <!DOCTYPE html>
            <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
            <title>Hark profile</title><link rel="icon" href="data:,">
            <style>{Style}</style>
            <h1>Hark profile</h1>
            """);
        WriteAssessment(page, tables.Assessment);
        page.Append("<div class=\"tables\">\n");
        WriteTable(page, tables.Stages());
        WriteTable(page, tables.Figures());
        page.Append("</div>\n");
        if (timelines.Count > 0)
        {
            Write(page, $"""
                <h2>Time lines</h2>
                <p>The search's time is charged to the frames that it read, and the tallest peaks are cut off. Up to
                {Profiler.MaxTimelines} recordings are drawn, the first {Profiler.MaxTimelineSeconds} seconds of each
                frame by frame.</p>
                """);
        }

        foreach (Timeline timeline in timelines)
        {
            WriteTimeline(page, timeline);
        }

        return page.Append("</html>\n").ToString();
    }

    private static void WriteAssessment(StringBuilder page, Assessment assessment)
    {
        Write(page, $"""
            <section class="verdict{(assessment.Verdict == Assessment.KeepsUp ? " good" : "")}">
            <h2>{Escape(assessment.Headline)}</h2><p>{Escape(string.Join(' ', assessment.Reasons()))}</p>
            """);
        if (string.Concat(assessment.Advice().Select(step => $"<li>{Escape(step)}</li>")) is not "" and var steps)
        {
            Write(page, $"<p><b>What to change</b></p><ul>{steps}</ul>");
        }

        foreach (string warning in assessment.Warnings())
        {
            Write(page, $"<p><b>Warning:</b> {Escape(warning)}</p>");
        }

        page.Append("</section>\n");
    }

    private static void WriteTable(StringBuilder page, List<string[]> rows)
    {
        page.Append("<table>\n");
        foreach ((int index, string[] cells) in rows.Index())
        {
            string tag = index == 0 ? "th" : "td";
            Write(page, $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Escape(cell)}</{tag}>"))}</tr>");
        }

        page.Append("</table>\n");
    }

    private static void WriteTimeline(StringBuilder page, Timeline timeline)
    {
        Write(page, $"<h3>{Escape(timeline.Name)}</h3>");
        int stretch = (int)Math.Round(TimelinePicture.StretchSeconds / timeline.FrameSeconds);
        if (timeline.Length > stretch)
        {
            Write(page, $"""<div class="timeline">{TimelinePicture.Whole(timeline)}</div>""");
            WriteLegend(page);
            WriteStretches(page, timeline, stretch);
            return;
        }

        WriteResults(page, timeline.Results);
        if (timeline.Frames > 0)
        {
            Write(page, $"""<div class="timeline">{TimelinePicture.Stretch(timeline, 0, timeline.Frames)}</div>""");
            WriteLegend(page);
        }
    }

    private static void WriteStretches(StringBuilder page, Timeline timeline, int stretch)
    {
        double step = timeline.FrameSeconds, whole = timeline.Length * step;
        for (int first = 0; first < timeline.Frames; first += stretch)
        {
            int frames = Math.Min(stretch, timeline.Frames - first);
            (double start, double end) = (first * step, (first + frames) * step);
            bool isLast = first + frames == timeline.Frames;
            string words = string.Join(' ', timeline.WordsBetween(start, end).Select(word => word.Word));
            Write(page, $"""
                <details{(first == 0 ? " open" : "")}><summary><b>{TimeChart.Clock(start, whole)} to
                {TimeChart.Clock(end, whole)}</b> {Escape(words)}</summary>
                """);
            WriteResults(page, timeline.Results.Where(at => at.AtSeconds > start && (at.AtSeconds <= end || isLast)));
            Write(
                page, $"""<div class="timeline">{TimelinePicture.Stretch(timeline, first, frames)}</div></details>""");
        }
    }

    private static void WriteResults(StringBuilder page, IEnumerable<(double, RecognitionResult)> results)
    {
        foreach ((double seconds, RecognitionResult result) in results)
        {
            Write(page, $"<p>At {seconds:0.00} s: {Escape(result.ToString())}</p>");
        }
    }

    private static void WriteLegend(StringBuilder page)
    {
        IEnumerable<string> keys = StageNames.All.Zip(TimeChart.Colours, (stage, colour) =>
            $"""<span><span class="key" style="background:{colour}"></span>{StageNames.Label(stage)}</span>""");
        Write(page, $"""<p class="legend">{string.Join(' ', keys)}</p>""");
    }
}
