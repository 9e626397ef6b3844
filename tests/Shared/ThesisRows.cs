namespace Hark.Testing;

internal static class ThesisRows
{
    /// <summary>The Lithuanian thesis's examples of one stage, with one sign for softness.</summary>
    public static (string Input, string Expected)[] Lithuanian(string heading)
    {
        (string, string)[] rows =
        [
            .. File.ReadLines(Needs.Data("papers/lithuanian-syllables.tsv"))
                .SkipWhile(line => !line.StartsWith($"# [{heading}]", StringComparison.Ordinal)).Skip(1)
                .TakeWhile(line => line is not ['#', ..]).Select(line => line.Replace('‘', '\'').Split('\t'))
                .Select(row => (row[0], row[1])),
        ];
        Assert.NotEmpty(rows);
        return rows;
    }
}
