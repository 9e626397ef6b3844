using Hark.Grammars.Formats.Hassil;
using Hark.Grammars.Formats.Jsgf;
using Hark.Grammars.Formats.PhraseLists;
using Hark.Grammars.Formats.RuleFiles;
using Hark.Grammars.Formats.Srgs;
using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;
using Hark.IO.Text;
using Hark.Phonetics.Words;

namespace Hark.Grammars.Formats;

/// <summary>Tells the syntaxes apart by content, and hands the text to the right reader.</summary>
/// <param name="language">The language of a file that names none: it gives legacy code pages and number words.</param>
internal sealed class GrammarReader(string? language)
{
    private static readonly string[] YamlKeys =
        ["language", "intents", "lists", "expansion_rules", "skip_words", "settings", "responses"];

    private readonly TextBudget _budget = new();

    private enum Syntax
    {
        Phrases,
        Jsgf,
        Abnf,
        Xml,
        Yaml,
    }

    /// <summary>Reads files and folders as one grammar. Those in hassil share their lists and rules.</summary>
    public RuleSet Load(IReadOnlyList<string> paths, Surroundings surroundings)
    {
        var hassil = new HassilFiles(language, TextOf);
        var others = new List<RuleSet>();
        foreach (string path in paths)
        {
            if (HassilFiles.IsBuiltIn(path))
            {
                hassil.AddBuiltIn();
            }
            else if (Directory.Exists(path))
            {
                hassil.AddFolder(path);
            }
            else if (TextOf(path) is var text && Detect(text, path) == Syntax.Yaml)
            {
                hassil.AddFile(text, path);
            }
            else
            {
                others.Add(Read(text, path));
            }
        }

        return hassil.Read(surroundings, others);
    }

    public RuleSet Parse(string text) => text.Length <= Limits.FileBytes && !text.Contains('\0')
        ? Read(Admit(TextFile.Tidy(text), null), null)
        : throw new HarkException(null, $"a grammar must be text, within the limit of {Limits.FileBytes >> 20} MB.");

    /// <summary>Reads a file that another refers to.</summary>
    private RuleFile LoadRuleFile(string path, Place wantedAt)
    {
        string text = TextOf(path);
        return ReadRuleFile(Detect(text, path), text, path)
            ?? throw wantedAt.Error($"{path} is neither JSGF nor SRGS.");
    }

    private string TextOf(string path) => Admit(GrammarText.Read(path, language), path);

    /// <summary>With accents composed, names match and results are spelt alike however the file was saved.</summary>
    private string Admit(string text, string? path)
    {
        _budget.Spend(text, path, StartsXml(text.AsSpan().TrimStart()));
        return Spelling.Compose(text);
    }

    private RuleSet Read(string text, string? path)
    {
        Syntax syntax = Detect(text, path);
        return ReadRuleFile(syntax, text, path) is { } file ? Linker.Link(file, LoadRuleFile)
            : syntax == Syntax.Yaml ? new HassilSource(YamlReader.Read(text, path), language).Read()
            : PhraseListReader.Read(text, path);
    }

    private static RuleFile? ReadRuleFile(Syntax syntax, string text, string? path) => syntax switch
    {
        Syntax.Jsgf => new JsgfReader(text, path).Read(),
        Syntax.Abnf => new AbnfReader(text, path).Read(),
        Syntax.Xml => SrgsXmlReader.Read(text, path),
        _ => null,
    };

    /// <summary>
    /// The first line that only one syntax could have decides. Failing that, the file's extension does.
    /// </summary>
    private static Syntax Detect(string text, string? path)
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

            if (!inComment && Detect(line) is { } syntax)
            {
                return syntax;
            }
        }

        return Path.GetExtension(path)?.ToLowerInvariant() switch
        {
            ".gram" or ".jsgf" or ".jsg" when text.AsSpan().ContainsAny("<;=/") => Syntax.Jsgf,
            ".yaml" or ".yml" => Syntax.Yaml,
            ".grxml" or ".xml" => Syntax.Xml,
            _ => Syntax.Phrases,
        };
    }

    private static bool StartsXml(ReadOnlySpan<char> text) =>
        text.StartsWith("<?xml", StringComparison.OrdinalIgnoreCase) || text.StartsWith("<!")
        || (text.StartsWith("<grammar") && text["<grammar".Length..] is [] or [' ' or '\t' or '\n', ..]);

    private static Syntax? Detect(string line)
    {
        string afterScope = StartsWith("public") ? line["public".Length..].TrimStart() : line;
        bool isJsgfStatement = StartsWith("import <") || (StartsWith("grammar ") && line.Contains(';'));
        string key = line[..Math.Max(0, line.IndexOf(':'))].Trim('{', '"', '\'', ' ');
        return StartsWith("#JSGF") ? Syntax.Jsgf
            : StartsWith("#ABNF") ? Syntax.Abnf
            : StartsXml(line) ? Syntax.Xml
            : afterScope is ['<', ..] || isJsgfStatement ? Syntax.Jsgf
            : afterScope is ['$', ..] && line.Contains('=') ? Syntax.Abnf
            : YamlKeys.Contains(key) || line.Equals("intents:", StringComparison.OrdinalIgnoreCase) ? Syntax.Yaml
            : null;

        bool StartsWith(string start) => line.StartsWith(start, StringComparison.OrdinalIgnoreCase);
    }
}
