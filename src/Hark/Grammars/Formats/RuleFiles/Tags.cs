using System.Globalization;
using System.Text;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.RuleFiles;

/// <summary>
/// Gives tags their meaning. Of scripts, Hark follows assignments and sums, as in "Semantic Interpretation for Speech
/// Recognition" and its forerunners; it warns of anything else and goes on, since the words are not affected.
/// </summary>
internal static class Tags
{
    private static readonly string[] RuleVariables = ["out", "$", "this", "$value"];

    /// <summary>In JSGF, <c>{slot}</c> captures the item before it.</summary>
    public static Node ApplyJsgf(Node item, string tag, Place place, List<Warning> warnings) =>
        IsName(tag.Trim()) ? new Capture(item, tag.Trim())
        : tag.AsSpan().IsWhiteSpace() ? item
        : Node.InOrder(item, ReadAssignments(tag) ?? Ignore(tag, place, warnings));

    /// <summary>In SRGS, a tag that is no script is the value of its rule.</summary>
    public static Node ReadSrgs(string tag, string? format, Place place, List<Warning> warnings)
    {
        string text = Straighten(tag).Trim();
        bool literal = format?.EndsWith("-literals", StringComparison.Ordinal) ?? false;
        return text.Length == 0 ? Node.Null
            : literal ? new Assignment(null, text)
            : ReadAssignments(text) is { } assignments ? assignments
            : Unquote(text) is { } quoted ? new Assignment(null, quoted)
            : text.AsSpan().ContainsAny("=;($") ? Ignore(text, place, warnings)
            : new Assignment(null, SlotText.Parse(text));
    }

    public static Node Ignore(string tag, Place place, List<Warning> warnings)
    {
        const int MaxWarnings = 20;
        const int MaxLength = 60;
        string line = string.Join(' ', Words.Split(tag));
        line = line.Length > MaxLength ? line[..MaxLength] + "…" : line;
        if (warnings.Count <= MaxWarnings)
        {
            warnings.Add(new Warning(place, warnings.Count < MaxWarnings
                ? $"the tag {{{line}}} is ignored: Hark runs no scripts, only assignments such as out.name = \"value\"."
                : "this tag is ignored too, and later ones are not listed."));
        }

        return Node.Null;
    }

    private static Node? ReadAssignments(string script)
    {
        var assignments = new List<Node>();
        foreach (string statement in Statements(Straighten(script).Replace('\u00A0', ' ')))
        {
            if (ReadAssignment(statement) is not { } assignment)
            {
                return null;
            }

            assignments.Add(assignment);
        }

        return Node.InOrder([.. assignments]);
    }

    /// <summary>Curly quotes count as quotes in a tag that has no straight ones.</summary>
    private static string Straighten(string tag) =>
        tag.Contains('"') ? tag
        : tag.AsSpan().ContainsAny("“”„") ? tag.Replace('“', '"').Replace('”', '"').Replace('„', '"')
        : tag.IndexOf('‘') is > 0 and int open && !char.IsLetter(tag[open - 1]) && !tag.Contains('\'')
            && tag.LastIndexOf('’') is int close && close > open
            ? $"{tag[..open]}\"{tag[(open + 1)..close]}\"{tag[(close + 1)..]}"
        : tag;

    private static IEnumerable<string> Statements(string script)
    {
        char quote = '\0';
        for (int i = 0, start = 0; i <= script.Length; i++)
        {
            if (i == script.Length || (quote == '\0' && script[i] is ';' or '\n'))
            {
                if (script[start..i].Trim() is { Length: > 0 } statement)
                {
                    yield return statement;
                }

                start = i + 1;
            }
            else if (script[i] == '\\' && i + 1 < script.Length)
            {
                i++;
            }
            else if (script[i] == quote || (quote == '\0' && script[i] is '"' or '\'' && !IsInWord(i)))
            {
                quote = quote == '\0' ? script[i] : '\0';
            }
        }

        bool IsInWord(int i) => i > 0 && char.IsLetter(script[i - 1]);
    }

    private static Node? ReadAssignment(string statement)
    {
        if (statement.Split('=', 2, StringSplitOptions.TrimEntries) is not [var target, { Length: > 0 } source])
        {
            return null;
        }

        Operation? compound = target is [_, .., var sign] ? TagFormulas.Operator(sign) : null;
        target = compound is null ? target : target[..^1].TrimEnd();
        bool isScript = RuleVariables.Contains(Path(target)[0]);
        if (isScript && source is "{}" or "new Object()")
        {
            return Node.Null;
        }

        string? slot = isScript ? SlotOf(Path(target)) : target;
        object? value = Unquote(source) ?? ReadLookup(source)
            ?? (isScript ? TagFormulas.Read(source, ReadOperand) : null) ?? ReadBareValue(source, isScript);
        return value is null || (slot is not null && !IsName(slot)) ? null
            : compound is { } operation
                ? new Assignment(slot, new Formula(operation, new Lookup(Lookup.Own, slot), value))
            : new Assignment(slot, value);
    }

    /// <summary>The slot that <c>out.a.b</c> names; null for the rule's own value.</summary>
    private static string? SlotOf(string[] path) =>
        path is [_] or [_, "_value" or "$value"] ? null : string.Join('.', path[1..]);

    private static object? ReadOperand(string text) =>
        SlotText.TryParseNumber(text, out decimal number) ? (double)number
        : Path(text) is var path && RuleVariables.Contains(path[0])
            && path.Skip(1).All(name => IsName(name) || name == "$value")
            ? new Lookup(Lookup.Own, SlotOf(path))
        : (object?)Unquote(text) ?? ReadLookup(text);

    private static object? ReadBareValue(string source, bool isScript) =>
        (isScript ? IsName(source) && !source.Contains('.') : !source.AsSpan().ContainsAny("=\"($"))
            ? SlotText.Parse(source)
            : null;

    private static Lookup? ReadLookup(string source) => Path(source) switch
    {
        ["rules", var rule] when IsRule(rule) => new Lookup(rule),
        ["rules", var rule, var property] when IsRule(rule) && IsName(property) => new Lookup(rule, property),
        ["meta", var rule, "text"] when IsRule(rule) || rule == Lookup.Current => new Lookup(rule, WantsText: true),
        ["$$"] or ["$$", "_value"] => new Lookup(Lookup.Latest),
        [['$', .. var rule]] when IsName(rule) => new Lookup(rule),
        [['$', .. var rule], var property] when IsName(rule) && IsName(property) =>
            new Lookup(rule, property == "_value" ? null : property),
        _ => null,
    };

    /// <summary>The parts of <c>out.a["b"]</c>.</summary>
    private static string[] Path(string expression) => Array.ConvertAll(
        expression.Replace('[', '.').Replace("]", "").Split('.'), part => Unquote(part) ?? part);

    private static bool IsRule(string text) => text == Lookup.Latest || IsName(text);

    private static bool IsName(string text) =>
        text.Length > 0
        && text.All(c => char.IsLetterOrDigit(c) || c is '_' or '-' or '.' or (>= '\u0300' and <= '\u036F'));

    /// <summary>The content of one string literal, or null for anything else.</summary>
    private static string? Unquote(string text)
    {
        if (text is not ['"' or '\'', _, ..])
        {
            return null;
        }

        var content = new StringBuilder();
        int at = 1;
        for (; at < text.Length - 1 && text[at] != text[0]; at++)
        {
            if (text.AsSpan(at) is ['\\', 'u', _, _, _, _, ..]
                && ushort.TryParse(text.AsSpan(at + 2, 4), NumberStyles.AllowHexSpecifier, null, out ushort code))
            {
                content.Append((char)code);
                at += 5;
            }
            else
            {
                content.Append(
                    text[at] != '\\' ? text[at] : text[++at] switch { 'n' => '\n', 't' => '\t', var c => c });
            }
        }

        return at == text.Length - 1 && text[at] == text[0] ? content.ToString() : null;
    }
}
