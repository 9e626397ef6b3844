using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Hassil;

/// <summary>Joins one language of Home Assistant's sentence collection (OHF-Voice/intents) into plain hassil.</summary>
/// <param name="root">The folder that holds intents.yaml.</param>
/// <param name="language">The name of a folder in "sentences".</param>
/// <param name="read">Reads a file.</param>
internal sealed class SentenceCollection(string root, string language, Func<string, YamlNode> read)
{
    public const int MaxFiles = 2_000;

    private const string Schema = "intents.yaml";

    private static readonly string[] OwnKeys = ["name_domains", "inferred_domain"];

    private int _files;

    /// <summary>The collection that is this folder, or whose "sentences/LANGUAGE" it is. Otherwise null.</summary>
    public static SentenceCollection? At(string folder, string? language, Func<string, YamlNode> read)
    {
        if (IsRoot(folder))
        {
            string sentences = Path.Join(folder, "sentences");
            return new(folder, LanguageIn(sentences, language) ?? throw new HarkException(
                sentences, $"the collection has no language \"{language ?? "en"}\". Choose one with --lang."), read);
        }

        var given = new DirectoryInfo(folder);
        return given.Parent is { Name: "sentences", Parent.FullName: var above } && IsRoot(above)
            ? new(above, given.Name, read)
            : null;
    }

    /// <summary>The subfolder for a language; with none named, for English or for the only one there is.</summary>
    public static string? LanguageIn(string folder, string? language)
    {
        string[] known = [.. Subfolders(folder).Select(path => Path.GetFileName(path))];
        return Find(language ?? "en") ?? Find(LanguageTag.Primary(language))
            ?? (language is null && known is [var only] ? only : null);

        string? Find(string? tag) =>
            Array.Find(known, name => name.Equals(tag?.Replace('_', '-'), StringComparison.OrdinalIgnoreCase));
    }

    public static string[] YamlFiles(string folder) => !Directory.Exists(folder) ? [] :
    [
        .. Directory.EnumerateFiles(folder, "*", new EnumerationOptions())
            .Where(path => Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml")
            .Order(StringComparer.Ordinal),
    ];

    public YamlNode Read()
    {
        YamlMap schema = read(Path.Join(root, Schema)).AsMap(Schema);
        var place = new Place(root);
        YamlMap intents = Map(place), lists = Map(place);

        // Intents come in the order of their names, which is how hassil breaks a tie.
        foreach (string folder in Subfolders(Path.Join(root, "sentences", language)))
        {
            string name = Path.GetFileName(folder);
            YamlMap? combinations = schema[name]?.AsMap(name)["slot_combinations"]?.AsMap("slot_combinations");
            YamlNode[] blocks =
            [
                .. Files("sentences", language, name)
                    .SelectMany(file => Blocks(file.Content, combinations?[file.Name])),
            ];
            var data = new YamlList(new Place(folder), blocks);
            intents = blocks is [] ? intents : With(intents, name, With(Map(data.Place), "data", data));
        }

        // A language's list takes the place of the shared one.
        foreach ((_, YamlMap file) in Files("lists").Concat(Files("lists", language)))
        {
            foreach ((string name, YamlEntry list) in file["lists"]?.AsMap("lists").Entries ?? [])
            {
                lists.Entries[name] = list;
            }
        }

        YamlNode top = With(Map(place), "language", Text(language, place));
        top = With(With((YamlMap)top, "intents", intents), "lists", lists);
        return ((string[])["rules", "sentences", "responses"]).SelectMany(part => Files(part, language))
            .Aggregate(top, (all, file) => YamlNode.Merge(all, file.Content));
    }

    private static bool IsRoot(string folder) =>
        File.Exists(Path.Join(folder, Schema)) && Directory.Exists(Path.Join(folder, "sentences"));

    private static IEnumerable<string> Subfolders(string folder) =>
        Directory.EnumerateDirectories(folder, "*", new EnumerationOptions()).Order(StringComparer.Ordinal);

    /// <summary>The blocks for speech only repeat the others in fewer words, where there are others.</summary>
    private static IEnumerable<YamlNode> Blocks(YamlMap file, YamlNode? combination)
    {
        YamlMap[] blocks = file.Entries.ContainsKey("data")
            ? [.. (file["data"]?.AsList() ?? []).Select(block => block.AsMap("a block of data"))]
            : throw file.Place.Error("a file in an intent's folder needs \"data\", a list of blocks with sentences.");
        YamlMap[] full = Array.FindAll(blocks, block => block["speech_to_phrase"]?.AsBool("speech_to_phrase") != true);
        return (full is [] ? blocks : full).Select(block => Plain(block, combination?.AsMap("a slot combination")));
    }

    private static YamlMap Plain(YamlMap block, YamlMap? combination)
    {
        Place place = block.Place;
        YamlMap required = block["requires_context"]?.AsMap("requires_context") ?? Map(place);
        YamlMap slots = block["slots"]?.AsMap("slots") ?? Map(place);
        if (block["name_domains"] is { } domains)
        {
            YamlMap? groups = combination?["name_domain_groups"]?.AsMap("name_domain_groups");
            required = With(required, "domain", (domains is YamlScalar name ? groups?[name.Text] : null) ?? domains);
        }
        else if (block["inferred_domain"] is { } domain)
        {
            slots = With(slots, "domain", domain);
        }

        if (combination?["context_area"]?.AsBool("context_area") is true)
        {
            required = With(required, "area", With(Map(place), "slot", new YamlScalar(place, "true", IsPlain: true)));
        }

        var plain = new YamlMap(place, new(block.Entries.Where(entry => !OwnKeys.Contains(entry.Key))));
        return With(With(plain, "requires_context", required), "slots", slots);
    }

    private static YamlMap Map(Place place) => new(place, []);

    private static YamlScalar Text(string text, Place place) => new(place, text, IsPlain: false);

    private static YamlMap With(YamlMap map, string key, YamlNode value) =>
        map with { Entries = new(map.Entries) { [key] = new YamlEntry(Text(key, value.Place), value) } };

    private IEnumerable<(string Name, YamlMap Content)> Files(params string[] folders)
    {
        string[] paths = YamlFiles(Path.Join([root, .. folders]));
        return (_files += paths.Length) <= MaxFiles
            ? paths.Select(path => (Path.GetFileNameWithoutExtension(path), read(path).AsMap("the file")))
            : throw new HarkException(root, $"the collection has more than the limit of {MaxFiles} files.");
    }
}
