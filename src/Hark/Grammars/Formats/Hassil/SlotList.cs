using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Hassil;

/// <param name="Said">What is said.</param>
/// <param name="Value">What the slot gets; null for the words themselves.</param>
/// <param name="Context">What the value adds to the context.</param>
internal sealed record ListValue(Template Said, object? Value, IReadOnlyDictionary<string, object>? Context);

/// <summary>A hassil list: values, a range of numbers, or nothing until the application gives it values.</summary>
internal sealed class SlotList(string name, Place place)
{
    public const string OffUntilGiven = "The sentences that use it are off until it is given values.";

    public string Name { get; } = name;

    public Place Place { get; } = place;

    public ListValue[] Values { get; private init; } = [];

    public Node? Numbers { get; private init; }

    /// <summary>The translation, kept here when no block's own rules can change it.</summary>
    public Rule? Translated { get; set; }

    public static SlotList Given(string name, SlotValue[] values) => new(name, default)
    {
        Values = Array.ConvertAll(
            values, value => new ListValue(new Template.Text(value.Phrase, default), value.Value, value.Context)),
    };

    /// <summary>A range written in a template, such as "0..50,5"; null for any other name.</summary>
    public static SlotList? Inline(string name, Place place, HassilReader reader)
    {
        string[] parts = name.Replace("..", ",").Split(',', StringSplitOptions.TrimEntries);
        if (!name.Contains("..") || parts.Length > 3)
        {
            return null;
        }

        decimal[] numbers = Array.ConvertAll(
            parts, part => new YamlScalar(place, part, IsPlain: true).AsNumber($"each part of {{{name}}}"));
        var range = new NumberRange(numbers[0], numbers[1], numbers is [_, _, var step] ? step : 1, place);
        return new SlotList(name, place) { Numbers = Spell(range, reader.Language, reader) };
    }

    public static SlotList Read(YamlEntry entry, HassilReader reader)
    {
        (string name, Place place) = (entry.Key.Text, entry.Key.Place);
        YamlMap list = entry.Value.AsMap($"list \"{name}\"");
        if (list.Entries.TryGetValue("values", out YamlEntry? values))
        {
            IReadOnlyList<YamlNode> items = values.Value.AsList();
            return new SlotList(name, place) { Values = [.. items.Select(item => ReadValue(item, reader))] };
        }

        if (list["range"] is { } range)
        {
            return new SlotList(name, place) { Numbers = ReadRange(range.AsMap("a range"), reader) };
        }

        reader.Await(place, list["wildcard"]?.AsBool("wildcard") is true
            ? $"list \"{name}\" is a wildcard, and Hark cannot take free text. {OffUntilGiven}"
            : throw place.Error($"list \"{name}\" needs values, a range or \"wildcard: true\"."));
        return new SlotList(name, place);
    }

    private static ListValue ReadValue(YamlNode node, HassilReader reader)
    {
        YamlMap? map = node as YamlMap;
        YamlNode said = map is null
            ? node
            : map["in"] ?? throw node.Place.Error("a value needs \"in\", the words that are said.");
        Template template = TemplateParser.Parse(said, "a list's value");
        object? itself = template is Template.Text text ? text.Characters.Trim() : null;
        return new ListValue(
            template,
            map?["out"] is { } value ? reader.ReadValue(value) : itself,
            map?["context"] is { } context ? reader.ReadValues(context.AsMap("a context")) : null);
    }

    private static Node ReadRange(YamlMap map, HassilReader reader)
    {
        var range = new NumberRange(Bound("from"), Bound("to"), map["step"]?.AsNumber("step") ?? 1, map.Place)
        {
            Fractions = map["fractions"]?.AsScalar("fractions").Text switch
            {
                null => [0],
                "halves" => [0, 0.5m],
                "tenths" => [.. Enumerable.Range(0, 10).Select(tenths => tenths / 10m)],
                var other =>
                    throw map["fractions"]!.Place.Error($"fractions must be halves or tenths, not \"{other}\"."),
            },
            Multiplier = map["multiplier"]?.AsNumber("multiplier") ?? 1,
            Digits = map["digits"]?.AsBool("digits") ?? true,
        };
        if (map["words"]?.AsBool("words") is false)
        {
            reader.Await(
                map.Place, "with \"words: false\" the numbers of a range can be typed in digits, but not said.");
            return range.ToNode(null);
        }

        return Spell(range, map["words_language"]?.AsScalar("words_language").Text ?? reader.Language, reader);

        decimal Bound(string key) => map[key]?.AsNumber($"\"{key}\"")
            ?? throw map.Place.Error($"a range needs \"{key}\".");
    }

    private static Node Spell(NumberRange range, string? language, HassilReader reader)
    {
        NumberLanguage? words = reader.Numbers(language);
        if (words is null)
        {
            reader.Await(
                range.Place, $"Hark has no number words for \"{language}\": ranges can be typed in digits, not said.");
        }

        Node numbers = range.ToNode(words);
        reader.Spend(Node.Within([numbers]).Count(), range.Place);
        return numbers;
    }
}
