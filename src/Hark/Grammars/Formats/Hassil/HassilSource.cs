using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Hassil;

/// <summary>A hassil document, with the lists and the context that the application has given it.</summary>
internal sealed record HassilSource(YamlNode Document, string? DefaultLanguage) : ITemplateSource
{
    public IReadOnlyDictionary<string, SlotValue[]> Lists { get; private init; } =
        new Dictionary<string, SlotValue[]>();

    public IReadOnlyDictionary<string, object> Context { get; private init; } = new Dictionary<string, object>();

    /// <summary>
    /// The lists that the templates use and the slots that they fill, known once they have been read.
    /// </summary>
    public IReadOnlyCollection<(string List, string? Slot)> Uses { get; init; } = [];

    public Surroundings Surroundings { get; init; } = new();

    /// <summary>The files that came with Hark or with Home Assistant, whose sentences give way to the user's.</summary>
    public IReadOnlySet<string?> StockFiles { get; init; } = new HashSet<string?>();

    /// <summary>Grammars in other syntaxes, whose intents come before these.</summary>
    public IReadOnlyList<RuleSet> Others { get; init; } = [];

    /// <summary>Whether the best sentence wins, as in Home Assistant, and not the first that fits.</summary>
    public bool IsForHomeAssistant => Surroundings.Home is not null || StockFiles.Count > 0;

    public RuleSet Read() => RuleSet.Join([.. Others, new HassilReader(this).Read()]);

    public ITemplateSource WithList(string name, SlotValue[] values)
    {
        bool isList = Uses.Any(use => use.List == name);
        var lists = new Dictionary<string, SlotValue[]>(Lists);
        string[] replaced = [.. Uses.Where(use => (isList ? use.List : use.Slot) == name).Select(use => use.List)];
        Array.ForEach(replaced, list => lists[list] = values);
        return replaced.Length > 0
            ? this with { Lists = lists }
            : throw SlotEditor.NoSuchSlot(Document.Place, name, Uses.Select(use => use.List));
    }

    public ITemplateSource WithContext(string key, object? value)
    {
        var context = new Dictionary<string, object>(Context.Where(entry => entry.Key != key));
        _ = value is null || context.TryAdd(key, value);
        return this with { Context = context };
    }
}
