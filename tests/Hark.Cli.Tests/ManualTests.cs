using System.Text.RegularExpressions;

namespace Hark.Cli.Tests;

public class ManualTests
{
    private static readonly string[] Pages =
        [Needs.Repository("README.md"), .. Directory.GetFiles(Needs.Repository("docs"), "*.md")];

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading() => Assert.Equal("", string.Join('\n',
        from page in Pages
        from Match link in Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?\)")
        let target = link.Groups[1].Length == 0 ? page : Path.Join(Path.GetDirectoryName(page), link.Groups[1].Value)
        where !Path.Exists(target) || (link.Groups[2].Success && !Anchors(target).Contains(link.Groups[2].Value))
        select $"{Path.GetFileName(page)}: {link.Value}"));

    [Fact]
    public void The_reference_is_what_the_program_prints() => Assert.True(
        Run.Hark(["manual"]).Output == File.ReadAllText(Needs.Repository("docs/commands.md")),
        "docs/commands.md is stale. Run: dotnet run --project src/Hark.Cli -- manual > docs/commands.md");

    [Fact]
    public void The_README_lists_every_page()
    {
        string readme = File.ReadAllText(Pages[0]);

        Assert.All(Pages[1..], page => Assert.Contains($"(docs/{Path.GetFileName(page)})", readme));
    }

    private static IEnumerable<string> Anchors(string page) =>
        Regex.Matches(File.ReadAllText(page), "(?m)^#+ (.*)").Select(heading =>
            Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w\- ]", "").Replace(' ', '-'));
}
