using Hark.Grammars.Formats.Fsg;
using Hark.Grammars.Formats.Hassil;
using Hark.Grammars.Formats.Jsgf;
using Hark.Grammars.Formats.Julius;
using Hark.Grammars.Formats.PhraseLists;
using Hark.Grammars.Formats.Rhasspy;
using Hark.Grammars.Formats.Rhino;
using Hark.Grammars.Formats.RuleFiles;
using Hark.Grammars.Formats.SpeechToPhrase;
using Hark.Grammars.Formats.Srgs;
using Hark.Grammars.Formats.Vosk;
using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;
using Hark.IO.Text;
using Hark.Phonetics.Words;

namespace Hark.Grammars.Formats;

/// <summary>Tells the syntaxes apart by content, and hands the text to the right reader.</summary>
/// <param name="language">The language of a file that names none: it gives legacy code pages and number words.</param>
internal sealed class GrammarReader(string? language)
{
    private const string RhasspySentences = "sentences.ini";

    private readonly TextBudget _budget = new();
    private int _slotFiles;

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
            else if (Linker.HasContent(Path.Join(path, RhasspySentences)))
            {
                others.Add(LoadRhasspyProfile(path));
            }
            else if (Directory.Exists(path))
            {
                hassil.AddFolder(path);
            }
            else if (Read(TextOf(path), path, hassil) is { } other)
            {
                others.Add(other);
            }
        }

        return hassil.Read(surroundings, others);
    }

    public RuleSet Parse(string text)
    {
        if (text.Length > Limits.FileBytes || text.Contains('\0'))
        {
            throw new HarkException(null, $"a grammar must be text, within the limit of {Limits.FileBytes >> 20} MB.");
        }

        var hassil = new HassilFiles(language, TextOf);
        return Read(Admit(TextFile.Tidy(text), null), null, hassil) ?? hassil.Read(new Surroundings(), []);
    }

    /// <summary>Reads a file that another refers to.</summary>
    private RuleFile LoadRuleFile(string path, Place wantedAt)
    {
        string text = TextOf(path);
        return ReadRuleFile(SyntaxDetector.Detect(text, path), text, path)
            ?? throw wantedAt.Error($"{path} is neither JSGF nor SRGS.");
    }

    private string TextOf(string path) => Admit(GrammarText.Read(path, language), path);

    /// <summary>With accents composed, names match and results are spelt alike however the file was saved.</summary>
    private string Admit(string text, string? path)
    {
        _budget.Spend(text, path, SyntaxDetector.StartsXml(text.AsSpan().TrimStart()));
        return Spelling.Compose(WithoutLines(text, "```"));
    }

    /// <summary>Blanks the lines that start in one way, such as the fences of what was copied from a page.</summary>
    private static string WithoutLines(string text, string start) => text.Contains(start)
        ? string.Join('\n', text.Split('\n').Select(line => line.AsSpan().TrimStart().StartsWith(start) ? "" : line))
        : text;

    /// <summary>Null for templates, which join the other files of <paramref name="hassil"/>.</summary>
    private RuleSet? Read(string text, string? path, HassilFiles hassil)
    {
        GrammarSyntax syntax = SyntaxDetector.Detect(text, path);
        ForeignFiles.Refuse(text, path, syntax);
        return syntax switch
        {
            GrammarSyntax.Phrases => PhraseListReader.Read(text, path),
            GrammarSyntax.Yaml => ReadYaml(WithoutLines(text, "//"), path, hassil),
            GrammarSyntax.Rhasspy => ReadRhasspy([(text, path)], Path.GetDirectoryName(path)),
            GrammarSyntax.Fsg => new FsgReader(path).Read(text),
            GrammarSyntax.JuliusRules => JuliusReader.Read((text, path!), OtherHalf(path, ".voca")),
            GrammarSyntax.JuliusWords => JuliusReader.Read(OtherHalf(path, ".grammar"), (text, path!)),
            _ => Linker.Link(ReadRuleFile(syntax, text, path)!, LoadRuleFile),
        };
    }

    private static RuleSet? ReadYaml(string text, string? path, HassilFiles hassil)
    {
        if (path is not null && (text.Contains("intents:") || text.Contains("\"intents\""))
            && text.Contains("sentences"))
        {
            hassil.AddFile(text, path);
            return null;
        }

        YamlNode document = YamlReader.Read(text, path);
        if (VoskReader.FindList(document) is { } phrases)
        {
            return VoskReader.Read(phrases);
        }

        if (document is YamlMap top)
        {
            if (RhinoReader.Recognizes(top))
            {
                return RhinoReader.Read(top);
            }

            document = top = SpeechToPhraseReader.Recognizes(top) ? SpeechToPhraseReader.ToHassil(top) : top;
            ForeignFiles.Refuse(top);
        }

        hassil.AddDocument(document);
        return null;
    }

    /// <summary>Slot files are in the profile's folder, and more sentences may be in its folder "intents".</summary>
    private RuleSet ReadRhasspy(IEnumerable<(string Text, string? Path)> files, string? folder)
    {
        (string, string)? ReadSlotFile(string name, Place place)
        {
            string[] candidates = folder is null || name.Contains("..") ? []
                : [$"slots/{name}", $"slots/{name}.txt", $"../slots/{name}"];
            return candidates.Select(file => Path.Join(folder, file)).FirstOrDefault(Linker.HasContent) is not { } path
                ? null
                : ++_slotFiles <= Limits.Files ? (TextOf(path), path)
                : throw place.Error($"the grammar refers to more than the limit of {Limits.Files} files.");
        }

        return new RhasspyReader(NumberLanguage.Find(language), ReadSlotFile).Read(files);
    }

    private (string Text, string Path) OtherHalf(string? path, string extension) =>
        Path.ChangeExtension(path, extension) is { } other && Linker.HasContent(other)
            ? (TextOf(other), other)
            : throw new Place(path, 1, 1).Error(
                $"this looks like half of a Julius grammar. Its {extension} file must be beside it, named alike.");

    private RuleSet LoadRhasspyProfile(string folder)
    {
        string intents = Path.Join(folder, "intents");
        string[] more = Directory.Exists(intents) ? Directory.GetFiles(intents, "*.ini", new EnumerationOptions()) : [];
        return ReadRhasspy(
            more.Where(Linker.HasContent).Order(StringComparer.Ordinal).Prepend(Path.Join(folder, RhasspySentences))
                .Select(path => (TextOf(path), (string?)path)),
            folder);
    }

    private static RuleFile? ReadRuleFile(GrammarSyntax syntax, string text, string? path) => syntax switch
    {
        GrammarSyntax.Jsgf => new JsgfReader(text, path).Read(),
        GrammarSyntax.Abnf => new AbnfReader(text, path).Read(),
        GrammarSyntax.Xml => SrgsXmlReader.Read(text, path),
        _ => null,
    };
}
