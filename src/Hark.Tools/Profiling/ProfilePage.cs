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
        .timeline { overflow-x: auto } .timeline > svg { display: block }
        """;

    public static string Html(ProfileTables tables, IReadOnlyList<Timeline> timelines)
    {
        var page = new StringBuilder();
        Write(page, $"""
            <!DOCTYPE html>
            <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
            <title>Hark profile</title><link rel="icon" href="data:,">
            <style>{Style}</style>
            <h1>Hark profile</h1><div class="tables">
            """);
        WriteTable(page, tables.Stages());
        WriteTable(page, tables.Figures());
        page.Append("</div>\n");
        if (timelines.Count > 0)
        {
            Write(page, $"""
                <h2>Time lines</h2>
                <p>The search runs once the speech has ended; here its time is charged to the frames that it read.
                The tallest frames are cut off. Up to {Profiler.MaxTimelines} recordings are drawn, for
                {Profiler.MaxTimelineSeconds} seconds each.</p>
                """);
        }

        foreach (Timeline timeline in timelines)
        {
            WriteTimeline(page, timeline);
        }

        return page.Append("</html>\n").ToString();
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
        foreach ((double seconds, RecognitionResult result) in timeline.Results)
        {
            Write(page, $"<p>At {seconds:0.00} s: {Escape(result.ToString())}</p>");
        }

        if (timeline.Spectrogram.Frames > 0 && timeline.Frames > 0)
        {
            IEnumerable<string> keys = StageNames.All.Zip(TimelinePicture.Colours, (stage, colour) =>
                $"""<span><span class="key" style="background:{colour}"></span>{StageNames.Label(stage)}</span>""");
            Write(page, $"""<div class="timeline">{new TimelinePicture(timeline).ToSvg()}</div>""");
            Write(page, $"""<p class="legend">{string.Join(' ', keys)}</p>""");
        }
    }
}
