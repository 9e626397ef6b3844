using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.SpeechToPhrase;

/// <summary>
/// Rewrites the YAML of Speech-to-Phrase as hassil's, whose templates it uses. It has sentences, but no intents.
/// </summary>
internal static class SpeechToPhraseReader
{
    // Its sentences use these without defining them.
    private static readonly string[] SharedLists =
    [
        "brightness", "volume", "volume_step", "position", "percentage", "fan_speed", "speed", "temperature",
        "seconds", "minutes", "hours",
    ];

    public static bool Recognizes(YamlMap top) =>
        !top.Entries.ContainsKey("intents") && (top["data"] ?? top["sentences"]) is YamlList;

    public static YamlMap ToHassil(YamlMap top)
    {
        Place place = top.Place;
        YamlMap[] blocks = [.. (top["data"] ?? top["sentences"])!.AsList().Where(item => !item.IsNull).Select(Block)];
        YamlMap wildcard = Map(place, ("wildcard", Text("true", place)));
        YamlMap range = Map(place, ("range", Map(place, ("from", Text("0", place)), ("to", Text("100", place)))));
        (string, YamlNode?)[] lists =
        [
            .. Entries(top, "lists").Select(list =>
                (list.Key.Text, list.Value is YamlMap ? list.Value : Map(list.Key.Place, ("values", list.Value)))),
            .. (top["wildcards"]?.AsList() ?? []).Select(name => (name.AsScalar("a wildcard").Text, wildcard)),
            .. Entries(top, "transformed_lists").Select(list => (list.Key.Text, wildcard)),
            .. SharedLists.Where(name => Uses(top, name)).Select(name => (name, range)),
        ];
        return Map(
            place,
            ("language", top["language"]),
            ("intents", Map(place, ("", Map(place, ("data", new YamlList(place, blocks)))))),
            ("lists", Map(top["lists"]?.Place ?? place, lists)),
            ("expansion_rules", top["expansion_rules"]),
            ("skip_words", top["skip_words"]));
    }

    private static YamlMap Block(YamlNode item)
    {
        if (item is not YamlMap block || (block["sentences"] ?? block["in"]) is not { } sentences)
        {
            return Map(item.Place, ("sentences", item.AsScalar("a sentence")));
        }

        YamlMap context = Map(block.Place, ("domain", block["domains"]), ("device_class", block["device_class"]));
        return Map(
            block.Place,
            ("sentences", sentences),
            ("requires_context", context.Entries.Count > 0 ? context : null),
            ("slots", block["out"] is { } output ? Map(output.Place, ("out", output)) : null));
    }

    private static bool Uses(YamlNode node, string list) => node switch
    {
        YamlScalar { Text: var text } => text.Contains($"{{{list}}}") || text.Contains($"{{{list}:"),
        YamlList items => items.Items.Any(item => Uses(item, list)),
        _ => ((YamlMap)node).Entries.Values.Any(entry => Uses(entry.Value, list)),
    };

    private static YamlEntry[] Entries(YamlMap map, string key) => map[key]?.AsMap(key).Entries.Values.ToArray() ?? [];

    private static YamlScalar Text(string text, Place place) => new(place, text, IsPlain: true);

    /// <summary>A map of the entries that have a value. Of two with one key, the first counts.</summary>
    private static YamlMap Map(Place place, params (string Key, YamlNode? Value)[] entries)
    {
        var map = new OrderedDictionary<string, YamlEntry>();
        foreach ((string key, YamlNode? value) in entries)
        {
            _ = value is null || map.TryAdd(key, new YamlEntry(Text(key, value.Place), value));
        }

        return new YamlMap(place, map);
    }
}
