namespace Hark.Phonetics.Rewriting;

/// <summary>
/// A file of rewrite rules. Each line is one of:
/// <code>
/// include FILE
/// @Class = members
/// step NAME
/// focus -> output | output / left _ right / left _ right
/// </code>
/// </summary>
internal sealed class RewriteRuleFile
{
    private const int MaxIncludes = 16;
    private const int MaxSteps = 200;

    // Matching backtracks, so a context's cost is the product of its repeats' ranges.
    private const int MaxWaysToMatch = 10_000;

    private readonly Func<string, DataFile> _open;
    private readonly PatternReader _patterns;
    private readonly List<(string Name, List<RewriteRule> Rules)> _steps = [];
    private int _includes;

    public RewriteRuleFile(string name, Func<string, DataFile> open, SymbolTable symbols)
    {
        _open = open;
        _patterns = new PatternReader(symbols);
        open(name).ForEachLine(Read);
        Steps = [.. _steps.Select(step => new RewriteStep(step.Name, step.Rules))];
    }

    public RewriteStep[] Steps { get; }

    /// <summary>The members of a class such as "@Vowel"; none if the file does not define it.</summary>
    public short[] Class(string name) => _patterns.Classes.GetValueOrDefault(name)?.Members ?? [];

    private void Read(string line, string comment)
    {
        switch (PatternReader.Tokenize(line))
        {
            case ["include", var file]:
                DataFile included = ++_includes <= MaxIncludes
                    ? _open(file)
                    : throw DataFile.Fault($"more than {MaxIncludes} includes; does a file include itself?");
                included.ForEachLine(Read);
                break;
            case ["step", _, ..]:
                _steps.Add(_steps.Count < MaxSteps
                    ? (line["step".Length..].Trim(), [])
                    : throw DataFile.Fault($"more than {MaxSteps} steps."));
                break;
            case [['@', ..] name, "=", .. var members]:
                _patterns.Define(name, members);
                break;
            case var tokens:
                string text = string.Join(' ', DataFile.Words(comment.Length == 0 ? line : $"{line} // {comment}"));
                ReadRule(tokens, text);
                break;
        }
    }

    private void ReadRule(List<string> tokens, string text)
    {
        if (PatternReader.Split(tokens, "->") is not [var from, var rest])
        {
            throw DataFile.Fault("expected a rule (focus -> output / left _ right), a class, \"step\" or \"include\".");
        }

        List<RewriteRule> rules = _steps is [.., var step]
            ? step.Rules
            : throw DataFile.Fault("a rule needs a step above it.");
        Element[] focus = _patterns.Pattern(from);
        if (Array.TrueForAll(focus, element => element.IsMark) || Array.Exists(focus, element => element.Least == 0))
        {
            throw DataFile.Fault("the focus needs a letter or a phone, and takes neither ? nor *.");
        }

        List<List<string>> parts = PatternReader.Split(rest, "/");
        Element[][] outputs = _patterns.Outputs(parts[0], focus);
        foreach (List<string> context in parts.Count > 1 ? parts[1..] : [["_"]])
        {
            rules.Add(PatternReader.Split(context, "_") is [var left, var right]
                ? new RewriteRule(Context(left), focus, Context(right), outputs, text)
                : throw DataFile.Fault("a context needs exactly one _ for the focus."));
        }
    }

    private Element[] Context(List<string> tokens)
    {
        Element[] context = _patterns.Pattern(tokens);
        return context.Aggregate(1.0, (ways, element) => ways * (element.Most - element.Least + 1)) <= MaxWaysToMatch
            ? context
            : throw DataFile.Fault("the context has too many * and ?; two stars and four question marks always fit.");
    }
}
