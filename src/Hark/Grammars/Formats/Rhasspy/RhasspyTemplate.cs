using Hark.Grammars.Formats.Lines;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Rhasspy;

/// <summary>
/// Parses one line of Rhasspy's template language. Each item may be followed by <c>:substitution</c>,
/// <c>!converter</c> and <c>{tag}</c>.
/// </summary>
internal sealed class RhasspyTemplate(string text, Place start, string section, RhasspyReader reader)
    : TemplateScanner(text.Replace("\\[", " ["), start)
{
    private const string Stops = "()[]{}<>|";

    protected override char Separator => '|';

    protected override Node ReadItem()
    {
        Place place = Place;
        Node item = Next switch
        {
            '(' => ReadGroup(')'),
            '[' => Node.Optional(ReadGroup(']')),
            '<' => reader.FindRule(ReadEnclosed('>').Trim(), section, place),
            '{' => throw place.Error("a {tag} must follow the words that it names, as in (red | green){color}."),
            '}' or '>' => throw place.Error($"this \"{Next}\" closes nothing."),
            _ => Atom(ReadToken(), place),
        };
        string? substitution = Take(':') ? Next == '(' ? ReadEnclosed(')').Trim() : ReadToken() : null;
        List<string> converters = [];
        while (StartsConverter(Rest) && Take('!'))
        {
            converters.Add(ReadToken());
        }

        item = substitution is null && converters.Count == 0
            ? item
            : Reword(item, null, substitution, converters, place);
        while (Rest.TrimStart() is ['{', ..])
        {
            SkipSpaces();
            place = Place;
            item = Tag(item, ReadEnclosed('}'), place);
        }

        return item;
    }

    // "hello!" is only an exclamation.
    private static bool StartsConverter(ReadOnlySpan<char> rest) =>
        rest is ['!', var first, ..] && char.IsLetter(first);

    private string ReadToken() =>
        ReadWhile(rest => !Stops.Contains(rest[0]) && rest[0] != ':' && !StartsConverter(rest));

    private Node Atom(string token, Place place)
    {
        if (token is ['$', .. var slot] && slot.Length > 0)
        {
            return reader.FindSlot(slot.TrimEnd('?', ',', '.'), section, place);
        }

        if (token == "*")
        {
            return reader.Missing(place, "\"*\" stands for free text, which Hark cannot take.");
        }

        decimal?[] numbers = Array.ConvertAll(
            Words.Trim(token).Replace("..", ",").Split(','),
            part => SlotText.TryParseNumber(part, out decimal number) ? number : (decimal?)null);
        return (numbers, token.Contains("..")) switch
        {
            ([{ } from, { } to], true) => reader.Range(from, to, 1, place),
            ([{ } from, { } to, { } step], true) => reader.Range(from, to, step, place),
            ([{ } only], _) when SlotText.Parse(token) is double && Math.Abs(only) < 1e12m =>
                reader.Range(only, only, 1, place),
            ([not null, _, ..], true) => throw place.Error($"\"{token}\" is not a range such as 0..100 or 0..100,5."),
            _ => Words.RunningText(token, place),
        };
    }

    private Capture Tag(Node item, string tag, Place place)
    {
        string[] parts = tag.Split('!', StringSplitOptions.TrimEntries);
        string[] halves = parts[0].Split(':', 2, StringSplitOptions.TrimEntries);
        string? substitution =
            halves is [_, var value] ? value is ['(', .. var inner, ')'] ? inner.Trim() : value : null;
        return halves[0].Length > 0
            ? Reword(item, halves[0], substitution, parts[1..], place)
            : throw place.Error("this tag has no name.");
    }

    private Capture Reword(Node item, string? slot, string? substitution, IEnumerable<string> converters, Place place)
    {
        Operation[] conversions = [.. converters.Select(name => Converter(name, place)).OfType<Operation>()];
        return item.Depth < Limits.Depth
            ? new Capture(item, slot) { Wording = new Wording(substitution, conversions) }
            : throw Limits.TooDeep(place);
    }

    private Operation? Converter(string name, Place place)
    {
        Operation? known = name switch
        {
            "int" => Operation.ToInteger,
            "float" => Operation.ToNumber,
            "bool" => Operation.ToFlag,
            "lower" => Operation.ToLower,
            "upper" => Operation.ToUpper,
            "str" => Operation.ToText,
            _ => null,
        };
        if (known is null)
        {
            reader.Warn(place, $"the converter \"{name}\" is left out: Hark has int, float, bool, lower and upper.");
        }

        return known;
    }
}
