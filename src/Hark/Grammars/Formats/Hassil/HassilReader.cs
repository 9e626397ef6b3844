using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Hassil;

/// <summary>Reads the sentence templates of Home Assistant's hassil.</summary>
internal sealed class HassilReader(HassilSource source)
{
    private const int MaxSteps = 500_000;

    private static readonly string[] ListsOfHomeAssistant = ["name", "area", "floor"];

    private static readonly string[] BlockKeys =
    [
        "sentences", "slots", "requires_context", "excludes_context", "lists", "expansion_rules", "response",
        "metadata", "required_keywords", "settings",
    ];

    private readonly YamlMap _top = source.Document.AsMap("a hassil grammar");
    private readonly Dictionary<(string Name, Place Definition), SlotList> _lists = [];
    private readonly HashSet<(string List, string? Slot)> _uses = [];
    private readonly HashSet<Place> _usedDefinitions = [];
    private readonly List<Warning> _warnings = [];
    private bool _awaitsValues;
    private int _steps;

    public Place Place => _top.Place;

    public string? Language => _top["language"]?.AsScalar("language").Text ?? source.DefaultLanguage;

    /// <summary>A folder of rules that the user gave counts for the grammar's own language.</summary>
    public NumberLanguage? Numbers(string? tag) =>
        tag == Language && Phonetics.Languages.Language.IsFolder(source.DefaultLanguage)
            ? NumberLanguage.Of(LanguageTag.Chosen(source.DefaultLanguage))
            : NumberLanguage.Find(tag);

    public RuleSet Read()
    {
        if (_top.Entries.Count > 0 && !_top.Entries.ContainsKey("intents"))
        {
            throw Place.Error("a hassil grammar needs the key \"intents\", in lower case and not indented.");
        }

        CheckSettings(_top);
        var common = new Translator(this, null);
        var conditions = new Conditions(this, source.Context);
        var intents = new List<Intent>();
        foreach ((YamlScalar name, YamlNode intent) in Entries(_top, "intents"))
        {
            YamlNode data = intent.AsMap($"intent \"{name.Text}\"")["data"]
                ?? throw name.Place.Error($"intent \"{name.Text}\" needs \"data\", a list of blocks with sentences.");
            Node[] blocks =
                [.. data.AsList().Select(block => ReadBlock(block.AsMap("a block of data"), common, conditions))];
            intents.Add(new Intent(name.Text, Node.OneOf(blocks), name.Place));
        }

        IEnumerable<YamlScalar> defined =
            Entries(_top, "lists").Concat(Entries(_top, "expansion_rules")).Select(entry => entry.Key);
        IEnumerable<YamlScalar> unused = defined.Where(key => !_usedDefinitions.Contains(key.Place));
        return new RuleSet(Place, intents, [.. unused.Select(key => new Rule(key.Text, key.Place))])
        {
            Language = Language,
            Skips = [.. (_top["skip_words"]?.AsList() ?? []).Select(ReadSkip).Where(words => words.Length > 0)],
            Warnings = [.. _warnings.DistinctBy(warning => warning.Cause)],
            AwaitsValues = _awaitsValues,
            Templates = source with { Uses = _uses },
        };
    }

    public YamlNode FindRule(Template.RuleUse use, YamlMap? block) =>
        Find("expansion_rules", use.Name, block)?.Value
        ?? throw use.Place.Error($"undefined rule \"{use.Name}\": it is not among the expansion_rules.");

    public SlotList FindList(Template.ListUse use, YamlMap? block)
    {
        _uses.Add((use.Name, use.Slot));
        YamlEntry? entry = Find("lists", use.Name, block);
        var key = (use.Name, entry?.Key.Place ?? default);
        if (!_lists.TryGetValue(key, out SlotList? list))
        {
            _lists[key] = list =
                source.Lists.TryGetValue(use.Name, out SlotValue[]? values) ? SlotList.Given(use.Name, values)
                : entry is not null ? SlotList.Read(entry, this)
                : SlotList.Inline(use.Name, use.Place, this) ?? Missing(use);
        }

        return list;
    }

    /// <summary>A value for a slot or a context.</summary>
    public object ReadValue(YamlNode node)
    {
        if (node is YamlScalar scalar)
        {
            return scalar.Value;
        }

        _warnings.Add(new Warning(node.Place, "a slot's value cannot be a list or a map, so it is given as text."));
        return AsText(node);

        static string AsText(YamlNode node) => node switch
        {
            YamlList list => $"[{string.Join(", ", list.Items.Select(AsText))}]",
            YamlMap map =>
                $"{{{string.Join(", ", map.Entries.Select(entry => $"{entry.Key}: {AsText(entry.Value.Value)}"))}}}",
            _ => ((YamlScalar)node).Text,
        };
    }

    public Dictionary<string, object> ReadValues(YamlMap map) =>
        map.Entries.Values.Where(entry => !entry.Value.IsNull)
            .ToDictionary(entry => entry.Key.Text, entry => ReadValue(entry.Value));

    /// <summary>Warns of sentences that cannot be said as the grammar stands.</summary>
    public void Await(Place place, string cause)
    {
        _warnings.Add(new Warning(place, cause));
        _awaitsValues = true;
    }

    public void Spend(int steps, Place place)
    {
        if ((_steps += steps) > MaxSteps)
        {
            throw place.Error($"the templates expand past the limit of {MaxSteps} parts.");
        }
    }

    private static YamlEntry[] Entries(YamlMap map, string key) => map[key]?.AsMap(key).Entries.Values.ToArray() ?? [];

    private static void CheckSettings(YamlMap map)
    {
        if (map["settings"]?.AsMap("settings")["ignore_whitespace"] is { } setting
            && setting.AsBool("ignore_whitespace"))
        {
            throw setting.Place.Error("ignore_whitespace is not supported: Hark needs spaces between words.");
        }
    }

    private static Word[] ReadSkip(YamlNode phrase) =>
        [.. Node.Within([Words.RunningText(phrase.AsScalar("a skip word").Text, phrase.Place)]).OfType<Word>()];

    private Node ReadBlock(YamlMap block, Translator common, Conditions conditions)
    {
        CheckSettings(block);
        YamlNode templates = block["sentences"] ?? throw block.Place.Error("this block has no sentences.");
        foreach ((YamlScalar key, _) in block.Entries.Values.Where(entry => !BlockKeys.Contains(entry.Key.Text)))
        {
            _warnings.Add(new Warning(key.Place, $"the key \"{key.Text}\" is unknown, and is ignored."));
        }

        Translator translator = (block["lists"] ?? block["expansion_rules"]) is null
            ? common
            : new Translator(this, block);
        Node sentences = Node.OneOf(
            [.. templates.AsList().Select(text => translator.Translate(TemplateParser.Parse(text, "a sentence")))]);
        Dictionary<string, object> slots = block["slots"] is { } map ? ReadValues(map.AsMap("slots")) : [];
        IEnumerable<Node> defaults = slots.Select(slot => new Assignment(slot.Key, slot.Value) { IsDefault = true });
        return Node.InOrder([conditions.Apply(block, sentences), .. defaults]);
    }

    private YamlEntry? Find(string section, string name, YamlMap? block)
    {
        YamlEntry? entry = In(block) ?? In(_top);
        _ = entry is null || _usedDefinitions.Add(entry.Key.Place);
        return entry;

        YamlEntry? In(YamlMap? scope) => scope?[section]?.AsMap(section).Entries.GetValueOrDefault(name);
    }

    private SlotList Missing(Template.ListUse use)
    {
        Await(use.Place, ListsOfHomeAssistant.Contains(use.Name)
            ? $"list \"{use.Name}\" comes from Home Assistant. {SlotList.OffUntilGiven}"
            : throw use.Place.Error($"undefined list \"{use.Name}\": it is not among the lists."));
        return new SlotList(use.Name, use.Place);
    }
}
