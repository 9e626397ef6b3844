using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;
using Hark.Phonetics.Words;

namespace Hark.Grammars.Formats.Hassil;

/// <summary>Reads the sentence templates of Home Assistant's hassil.</summary>
internal sealed class HassilReader(HassilSource source)
{
    /// <summary>The intent of the sentences that start Home Assistant's automations.</summary>
    public const string TriggerIntent = "SentenceTrigger";

    private const int MaxSteps = 500_000;

    private static readonly string[] ListsOfHomeAssistant = ["name", "area", "floor"];

    private static readonly string[] BlockKeys =
    [
        "sentences", "slots", "requires_context", "excludes_context", "lists", "expansion_rules", "response",
        "metadata", "required_keywords", "settings", "example", "speech_to_phrase",
    ];

    private readonly YamlMap _top = source.Document.AsMap("a hassil grammar");
    private readonly Dictionary<(string Name, Place Definition), SlotList> _lists = [];
    private readonly HashSet<(string List, string? Slot)> _uses = [];
    private readonly HashSet<Place> _usedDefinitions = [];
    private readonly List<Warning> _warnings = [];
    private HomeLists? _homeLists;
    private bool _awaitsValues;
    private bool _readsTriggers;
    private int _steps;

    public Place Place => _top.Place;

    public string? Language => _top["language"]?.AsScalar("language").Text ?? source.DefaultLanguage;

    /// <inheritdoc cref="HassilSource.IsForHomeAssistant"/>
    public bool IsForHomeAssistant => source.IsForHomeAssistant;

    /// <summary>Whether Home Assistant may be the one to read the results' text.</summary>
    public bool FeedsHomeAssistant => IsForHomeAssistant || source.Surroundings.AreaComesLater;

    private Home? Home => source.Surroundings.Home;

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
            IEnumerable<Node> blocks =
                data.AsList().Select(block => ReadBlock(name.Text, block.AsMap("a block of data"), common, conditions));
            intents.Add(new Intent(name.Text, Node.OneOf([.. blocks]), name.Place));
        }

        intents.InsertRange(0, ReadTriggers());
        NoteWildcards();

        IEnumerable<YamlScalar> defined =
            Entries(_top, "lists").Concat(Entries(_top, "expansion_rules")).Select(entry => entry.Key);
        IEnumerable<YamlScalar> unused = defined.Where(
            key => !_usedDefinitions.Contains(key.Place) && !source.StockFiles.Contains(key.Place.File));
        return new RuleSet(Place, intents, [.. unused.Select(key => new Rule(key.Text, key.Place))])
        {
            Language = Language,
            Skips = [.. (_top["skip_words"]?.AsList() ?? []).Select(ReadSkip).Where(words => words.Length > 0)],
            Warnings = [.. (Home?.Warnings ?? []).Concat(_warnings).DistinctBy(warning => warning.Cause)],
            AwaitsValues = _awaitsValues,
            IsRanked = IsForHomeAssistant || _lists.Values.Any(list => list.IsWildcard),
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
            bool isBlocksOwn = block?["lists"]?.AsMap("lists")[use.Name] is not null;
            list.Names = isBlocksOwn || source.Lists.ContainsKey(use.Name) ? null : FindNames(use.Name);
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

    /// <summary>A home may lack some kind of entity, and a missing home has a warning of its own.</summary>
    public void AwaitContext(string key, Place place)
    {
        if (!IsForHomeAssistant || key is not ("domain" or "device_class"))
        {
            Await(place, $"requires_context needs \"{key}\", which no list gives. These sentences are off until " +
                (key == "area" ? "--area or the application gives it." : "the application gives it."));
        }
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

    private Node ReadBlock(string intent, YamlMap block, Translator common, Conditions conditions)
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
        return Node.InOrder([conditions.Apply(block, sentences), .. defaults, .. MarksOf(intent, block)]);
    }

    private IEnumerable<Mark> MarksOf(string intent, YamlMap block)
    {
        if (source.StockFiles.Contains(block.Place.File))
        {
            yield return Preference.Stock;
        }

        // A block names one of its intent's responses. Where it plainly is the response, it is taken so.
        string key = (block["response"] as YamlScalar)?.Text ?? "default";
        var responses = ((_top["responses"] as YamlMap)?["intents"] as YamlMap)?[intent] as YamlMap;
        string? text = (responses?[key] as YamlScalar)?.Text ?? (key.Any(char.IsWhiteSpace) ? key : null);
        if (text?.Trim() is [_, ..] response)
        {
            yield return new Remark(Remark.Response, response);
        }
    }

    /// <summary>Each list in a trigger is a wildcard to Home Assistant. A faulty trigger stops nothing else.</summary>
    private Intent[] ReadTriggers()
    {
        _readsTriggers = true;
        var triggers = new List<Node>();
        foreach ((string text, Place place) in Home?.Triggers ?? [])
        {
            try
            {
                var written = new YamlScalar(place, Spelling.Compose(text), IsPlain: false);
                Node said = new Translator(this, null).Translate(TemplateParser.Parse(written, "a trigger"));
                Word? mute = Node.Within([said], node => node is not Capture).OfType<Word>()
                    .FirstOrDefault(word => !word.TypedOnly && !source.Surroundings.Pronounceable(Language)(word.Text));
                triggers.Add(mute is null
                    ? Node.InOrder(said, new Assignment("trigger", text))
                    : throw place.Error($"\"{mute.Text}\" cannot be spoken."));
            }
            catch (HarkException e)
            {
                _warnings.Add(new Warning(place, $"the trigger \"{text}\" is skipped: {e.Cause}"));
            }
        }

        return triggers is [] ? [] : [new Intent(TriggerIntent, Node.OneOf([.. triggers]), Home!.Triggers[0].Place)];
    }

    private void NoteWildcards()
    {
        if (_lists.Values.Where(list => list.IsWildcard && list.StandsApart).ToArray() is [var first, ..] unfilled)
        {
            Await(first.Place, "a wildcard can be typed, but not said until a list of its name gives it values: " +
                $"{string.Join(", ", unfilled.Select(list => list.Name).Distinct())}.");
        }
    }

    private (Node, ListValue[])? FindNames(string list)
    {
        if (Home is null || !ListsOfHomeAssistant.Contains(list))
        {
            return null;
        }

        bool byDeviceClass = Entries(_top, "intents")
            .SelectMany(intent => (intent.Value as YamlMap)?["data"]?.AsList() ?? []).OfType<YamlMap>()
            .SelectMany(block => new[] { block["requires_context"], block["excludes_context"] }).OfType<YamlMap>()
            .Any(context => context.Entries.ContainsKey("device_class"));
        _homeLists ??= new HomeLists(Home, source.Surroundings.Pronounceable(Language), _warnings);
        return _homeLists.Find(list, byDeviceClass);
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
        if (!ListsOfHomeAssistant.Contains(use.Name))
        {
            return _readsTriggers
                ? SlotList.Wildcard(use.Name, use.Place)
                : throw use.Place.Error($"undefined list \"{use.Name}\": it is not among the lists.");
        }

        if (Home is null)
        {
            Await(use.Place, $"list \"{use.Name}\" comes from Home Assistant. The sentences that use it are off " +
                "until it is given values, as by --home.");
        }

        return new SlotList(use.Name, use.Place);
    }
}
