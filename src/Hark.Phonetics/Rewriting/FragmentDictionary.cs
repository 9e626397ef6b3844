namespace Hark.Phonetics.Rewriting;

/// <summary>
/// Reads a dictionary of word fragments into rules, the longest fragment first. An entry is a fragment with marks in
/// it, as in <c>&lt;pod&lt;</c>, or a fragment and what replaces it, as in <c>^email = I m E j l | "emajl"</c>. It
/// starts with ^ to match only at the start of a word, or with &lt; to match there or after a prefix, and ends with $
/// to match only at the end.
/// </summary>
internal static class FragmentDictionary
{
    public const int MaxEntries = 100_000;

    /// <summary>
    /// Among equal fragments an earlier file wins. With <paramref name="marksOnly"/>, entries that replace their
    /// fragment are left out, so that the result is still the word's own spelling.
    /// </summary>
    public static List<RewriteRule> Read(IEnumerable<DataFile> files, SymbolTable symbols, bool marksOnly = false)
    {
        var patterns = new PatternReader(symbols);
        Element[] edge = [patterns.Single(SymbolTable.Edge)];
        Element[] afterPrefix = [new Element([], Marks.Prefix | Marks.Compound)];
        var rules = new List<RewriteRule>();
        foreach (DataFile file in files)
        {
            int entries = 0;
            file.ForEachLine((line, _) =>
            {
                string[] sides = line.Split('=', 2, StringSplitOptions.TrimEntries);

                // A line of marked fragments may hold several, separated by commas.
                foreach (string fragment in sides[0].Split(',', StringSplitOptions.TrimEntries))
                {
                    Add(
                        ++entries <= MaxEntries
                            ? fragment
                            : throw DataFile.Fault($"the file has more than the limit of {MaxEntries} entries."),
                        sides.Length > 1 ? sides[1] : null);
                }
            });
        }

        return [.. rules.OrderByDescending(rule => rule.Length)];

        void Add(string fragment, string? replacement)
        {
            Element[] marked = [.. patterns.Letters(fragment.TrimStart('^', '<').TrimEnd('$'))];
            Element[] focus = [.. marked.Where(element => !element.IsMark)];
            if (focus.Length == 0)
            {
                throw DataFile.Fault("the entry has no letters.");
            }

            Element[][] outputs = replacement is null
                ? [marked]
                : patterns.Outputs(PatternReader.Tokenize(replacement), focus);
            Element[][] starts = fragment[0] switch
            {
                '^' => [edge],
                '<' => [edge, afterPrefix],
                _ => [[]],
            };
            if (replacement is null || !marksOnly)
            {
                string text = replacement is null ? fragment : $"{fragment} = {replacement}";
                rules.AddRange(
                    starts.Select(
                        left => new RewriteRule(left, focus, fragment[^1] == '$' ? edge : [], outputs, text)));
            }
        }
    }
}
