using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Hassil;

/// <summary>Gathers the files of a hassil grammar into one document, as Home Assistant merges them.</summary>
/// <param name="language">The language that was asked for, if any.</param>
/// <param name="textOf">Reads a file.</param>
internal sealed class HassilFiles(string? language, Func<string, string> textOf)
{
    /// <summary>The name of Hark's own sentences, where no file or folder has it.</summary>
    public const string BuiltIn = "home-assistant";

    /// <summary>The same whatever the current folder holds, for names that are not relative to it.</summary>
    public const string SurelyBuiltIn = $"built-in:{BuiltIn}";

    private readonly HashSet<string?> _stockFiles = [];
    private readonly List<(string Text, string Path)> _own = [];
    private readonly List<YamlNode> _ownDocuments = [];
    private YamlNode? _stock;

    public static bool IsBuiltIn(string path) => path == SurelyBuiltIn || (path == BuiltIn && !Path.Exists(path));

    public void AddBuiltIn()
    {
        using var text = new StreamReader(typeof(HassilFiles).Assembly.GetManifestResourceStream($"{BuiltIn}.yaml")!);
        AddStock(ReadStock(text.ReadToEnd(), BuiltIn), BuiltIn);
    }

    public void AddFile(string text, string path)
    {
        // Users write YAML. JSON with the error messages in it is the collection in its packaged form.
        if (text.AsSpan().TrimStart() is ['{', ..] && text.Contains("\"responses\"") && text.Contains("\"Hass"))
        {
            AddStock(ReadStock(text, path), path);
        }
        else
        {
            _own.Add((text, path));
        }
    }

    public void AddDocument(YamlNode document) => _ownDocuments.Add(document);

    /// <summary>Adds the collection, a folder of YAML files, or one with such a folder for each language.</summary>
    public void AddFolder(string folder)
    {
        string? tag = Phonetics.Languages.Language.IsFolder(language) ? null : language;
        if (SentenceCollection.At(folder, tag, path => ReadStock(textOf(path), path)) is { } collection)
        {
            AddStock(collection.Read(), folder);
            return;
        }

        string[] paths = SentenceCollection.YamlFiles(folder);
        if (paths is [] && SentenceCollection.LanguageIn(folder, tag ?? "en") is { } subfolder)
        {
            paths = SentenceCollection.YamlFiles(Path.Join(folder, subfolder));
        }

        _own.AddRange(paths.Length is > 0 and <= Limits.Files
            ? paths.Select(path => (textOf(path), path))
            : throw new HarkException(
                folder,
                $"this is a folder, not a grammar file, nor does it hold 1 to {Limits.Files} hassil YAML files."));
    }

    /// <param name="surroundings">The home and the speaker.</param>
    /// <param name="others">Grammars in other syntaxes, whose intents are added.</param>
    public RuleSet Read(Surroundings surroundings, IReadOnlyList<RuleSet> others)
    {
        YamlNode own = _own.Count == 0 && _ownDocuments is [var only]
            ? only
            : _ownDocuments.Aggregate(YamlReader.Merge(_own), YamlNode.Merge);
        string?[] declared = [LanguageOf(own), .. others.Select(other => other.Language)];
        if (surroundings.AddsBuiltIn && _stock is null && declared.Append(language).All(LanguageTag.IsEnglish))
        {
            AddBuiltIn();
        }

        if (_stock is not null && LanguageOf(_stock) is { } spoken && Array.Find(
            declared, tag => tag is not null && LanguageTag.Primary(tag) != LanguageTag.Primary(spoken)) is { } other)
        {
            throw _stock.Place.Error($"these sentences are in \"{spoken}\", and the others in \"{other}\".");
        }

        if (_stock is null && _own.Count + _ownDocuments.Count == 0)
        {
            RuleSet joined = RuleSet.Join(others);
            var unused = new Warning(joined.Place, "only hassil templates can take the names of a home.");
            return surroundings.Home is null ? joined : joined with { Warnings = [.. joined.Warnings, unused] };
        }

        YamlNode document = _stock is null ? own : YamlNode.Merge(_stock, own.AsMap("a hassil grammar"));
        var source = new HassilSource(document, language)
        {
            Surroundings = surroundings,
            StockFiles = _stockFiles,
            Others = others,
        };
        string? area = surroundings.Area ?? surroundings.Home?.SpeakersArea;
        return (area is null ? source : source.WithContext("area", surroundings.Home?.FindArea(area) ?? area)).Read();
    }

    private static string? LanguageOf(YamlNode document) =>
        (document as YamlMap)?["language"]?.AsScalar("language").Text;

    private YamlNode ReadStock(string text, string path)
    {
        _stockFiles.Add(path);
        return YamlReader.Read(text, path);
    }

    private void AddStock(YamlNode document, string path) => _stock = _stock is null
        ? document
        : throw new HarkException(path, "this is a second whole set of Home Assistant's sentences. Name only one.");
}
