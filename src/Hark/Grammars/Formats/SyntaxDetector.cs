using Hark.Grammars.Formats.Julius;
using Hark.Grammars.Formats.Lines;
using Hark.Grammars.Formats.Rhasspy;
using Hark.IO.Text;

namespace Hark.Grammars.Formats;

internal enum GrammarSyntax
{
    Phrases,
    Jsgf,
    Abnf,
    Xml,

    /// <summary>YAML or JSON, whose keys then tell whose it is.</summary>
    Yaml,
    Rhasspy,
    Fsg,
    JuliusRules,
    JuliusWords,
}

/// <summary>Tells the syntaxes apart. The first line that only one of them could have decides.</summary>
internal static class SyntaxDetector
{
    private static readonly string[] YamlKeys =
    [
        "language", "intents", "lists", "expansion_rules", "skip_words", "settings", "context", "expressions", "data",
        "sentences", "responses",
    ];

    /// <summary>Where no line decides, the file's extension does.</summary>
    public static GrammarSyntax Detect(string text, string? path) =>
        FromOpening(text) ?? FromLines(text) ?? Path.GetExtension(path)?.ToLowerInvariant() switch
        {
            ".gram" or ".jsgf" or ".jsg" when text.AsSpan().ContainsAny("<;=/") => GrammarSyntax.Jsgf,
            ".yaml" or ".yml" => GrammarSyntax.Yaml,
            ".grxml" or ".xml" => GrammarSyntax.Xml,
            _ => GrammarSyntax.Phrases,
        };

    public static bool StartsXml(ReadOnlySpan<char> text) =>
        text.StartsWith("<?xml", StringComparison.OrdinalIgnoreCase) || text.StartsWith("<!")
        || (text.StartsWith("<grammar") && text["<grammar".Length..] is [] or [' ' or '\t' or '\n', ..])
        || (text.StartsWith("<grammar>") && text["<grammar>".Length..].TrimStart() is [] or ['<', ..]);

    private static GrammarSyntax? FromOpening(string text)
    {
        string[] lines =
            [.. Comments.Lines(text).Select(line => line.Text.Trim()).Where(line => line[0] != ';').Take(2)];
        return lines switch
        {
            [] => null,
            [var first, ..] when RhasspyReader.SectionName(first) is not null => GrammarSyntax.Rhasspy,
            [var first, ..] when first.StartsWith("FSG_BEGIN", StringComparison.OrdinalIgnoreCase) => GrammarSyntax.Fsg,
            [['%', .. var category], _] when category.Trim() is [_, ..] name && !name.Contains(' ')
                && !name.StartsWith("PDF", StringComparison.Ordinal) => GrammarSyntax.JuliusWords,
            [['[' or '{', ..], ..] when string.Concat(lines).AsSpan(1).TrimStart()
                is ['"' or '\'' or '“' or '‘' or '{' or '[' or ']' or '}', ..] => GrammarSyntax.Yaml,
            [var first, ..] when JuliusReader.IsRule(first)
                && Comments.Lines(text).Any(line => JuliusReader.IsStartRule(line.Text)) => GrammarSyntax.JuliusRules,
            _ => null,
        };
    }

    private static GrammarSyntax? FromLines(string text)
    {
        bool inComment = false;
        foreach ((string whole, _) in TextFile.Lines(text))
        {
            string line = whole.Trim();
            inComment |= line.StartsWith("/*", StringComparison.Ordinal);
            if (inComment && line.IndexOf("*/", StringComparison.Ordinal) is >= 0 and int close)
            {
                (inComment, line) = (false, line[(close + 2)..].TrimStart());
            }

            if (!inComment && FromLine(line) is { } syntax)
            {
                return syntax;
            }
        }

        return null;
    }

    private static GrammarSyntax? FromLine(string line)
    {
        string afterScope = StartsWith("public") ? line["public".Length..].TrimStart() : line;
        bool isJsgfStatement = StartsWith("import <") || (StartsWith("grammar ") && line.Contains(';'));
        string key = line[..Math.Max(0, line.IndexOf(':'))].Trim('{', '"', '\'', ' ');
        return StartsWith("#JSGF") ? GrammarSyntax.Jsgf
            : StartsWith("#ABNF") ? GrammarSyntax.Abnf
            : StartsXml(line) ? GrammarSyntax.Xml
            : afterScope is ['<', ..] || isJsgfStatement ? GrammarSyntax.Jsgf
            : afterScope is ['$', ..] && line.Contains('=') ? GrammarSyntax.Abnf
            : YamlKeys.Contains(key) || line.Equals("intents:", StringComparison.OrdinalIgnoreCase) ? GrammarSyntax.Yaml
            : null;

        bool StartsWith(string start) => line.StartsWith(start, StringComparison.OrdinalIgnoreCase);
    }
}
