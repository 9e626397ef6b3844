using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;
using Hark.Phonetics.English;

namespace Hark.Grammars.Formats.Hassil;

/// <param name="Said">What is said.</param>
/// <param name="Value">What the slot gets; null for the words themselves.</param>
/// <param name="Context">What the value adds to the context.</param>
internal sealed record ListValue(Template Said, object? Value, IReadOnlyDictionary<string, object>? Context);

/// <summary>A hassil list: values, a range of numbers, a wildcard, or nothing until it is given values.</summary>
internal sealed class SlotList(string name, Place place)
{
    public string Name { get; } = name;

    public Place Place { get; } = place;

    public ListValue[] Values { get; private init; } = [];

    public Node? Numbers { get; private init; }

    /// <summary>Takes any typed text, besides its values.</summary>
    public bool IsWildcard { get; private init; }

    /// <summary>The names of a home, besides its values: as one node, and one by one.</summary>
    public (Node Node, ListValue[] Values)? Names { get; set; }

    /// <summary>Whether it makes words of its own, even when a template joins it to letters.</summary>
    public bool StandsApart => Numbers is not null || (IsWildcard && Values is [] && Names is null);

    /// <summary>The translation, kept here when no block's own rules can change it.</summary>
    public Rule? Translated { get; set; }

    public static SlotList Given(string name, SlotValue[] values) => new(name, default)
    {
        Values = Array.ConvertAll(
            values, value => new ListValue(new Template.Text(value.Phrase, default), value.Value, value.Context)),
    };

    /// <summary>A range such as "0..50,5", or a ready-made slot such as "hark.time"; null for any other name.</summary>
    public static SlotList? Inline(string name, Place place, HassilReader reader)
    {
        if (ReadyMadeSlots.Find(name, place) is { } readyMade)
        {
            reader.Spend(Node.Within([readyMade.Body]).Count(), place);
            return new SlotList(name, place) { Numbers = readyMade.Body };
        }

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
        bool isWildcard = list["wildcard"]?.AsBool("wildcard") is true;
        if (list.Entries.TryGetValue("values", out YamlEntry? values))
        {
            ListValue[] read = [.. values.Value.AsList().Select(item => ReadValue(item, reader))];
            return new SlotList(name, place) { Values = read, IsWildcard = isWildcard };
        }

        return list["range"] is { } range
            ? new SlotList(name, place) { Numbers = ReadRange(range.AsMap("a range"), reader) }
            : isWildcard ? Wildcard(name, place)
            : throw place.Error($"list \"{name}\" needs values, a range or \"wildcard: true\".");
    }

    public static SlotList Wildcard(string name, Place place) => new(name, place) { IsWildcard = true };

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
        return reader.FeedsHomeAssistant && LanguageTag.IsEnglish(language)
            && range is { Digits: true, Multiplier: not 0 }
            ? Node.InOrder(numbers, new NumberRespelling((said, value) => AsHassilReads(said, value, range)))
            : numbers;
    }

    /// <summary>hassil knows a number in digits and in its plainest words, but not as "a hundred".</summary>
    private static string AsHassilReads(string said, double value, NumberRange range)
    {
        decimal number = (decimal)value / range.Multiplier;
        return said == NumberWords.Readings(number)[0] ? said : SlotText.Format((double)number);
    }
}
