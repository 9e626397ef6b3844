using System.Globalization;
using Hark.Phonetics.English;

namespace Hark.Grammars.Syntax;

/// <summary>The typed slots that every syntax shares, in English. Each is a rule whose value a capture takes.</summary>
internal static class ReadyMadeSlots
{
    public const string Prefix = "hark.";
    public const int MaxOrdinal = 1000, MaxCodeLength = 100;

    private const int UsualLargest = 999_999;

    // Without a cost for each character, the end of one is heard as another. Most easily "bravo" becomes "bravo O", so
    // a code is taken to be all in names or all in code words, unless it is clearly mixed.
    private const float CharacterCost = 2, MixedCharacterCost = 5, MixingCost = 10;

    /// <summary>The slot that a name such as "hark.digits(4..6)" asks for; null for any other name.</summary>
    public static Rule? Find(string name, Place place)
    {
        if (!name.StartsWith(Prefix, StringComparison.Ordinal))
        {
            return null;
        }

        string[] parts = name[Prefix.Length..].Replace("..", ",").TrimEnd(')')
            .Split(['(', ','], StringSplitOptions.TrimEntries);
        decimal[] sizes = Array.ConvertAll(parts[1..], part =>
            SlotText.TryParseNumber(part, out decimal size) && Math.Abs(size) < 1e12m
                ? size
                : throw place.Error($"\"{part}\" in {name} is not a number under a trillion."));
        return (parts[0], sizes) switch
        {
            ("number", []) => Number(place),
            ("number", [var from, var to]) => Range(from, to, 1, place),
            ("number", [var from, var to, var step]) => Range(from, to, step, place),
            ("ordinal", []) => Ordinal(1, 100, place),
            ("ordinal", [var from, var to]) => Ordinal(Whole(from), Whole(to), place),
            ("percent", []) => Percent(place),
            ("duration", []) => TimeSlots.Duration(place),
            ("time", []) => TimeSlots.TimeOfDay(place),
            ("digits", []) => Digits(1, null, place),
            ("digits", [_] or [_, _]) => Digits(Whole(sizes[0]), Whole(sizes[^1]), place),
            ("spelling", []) => Spelling(1, null, place),
            ("spelling", [_] or [_, _]) => Spelling(Whole(sizes[0]), Whole(sizes[^1]), place),
            _ => throw place.Error(
                $"there is no ready-made slot {name}. There are hark.number, hark.number(0..50), hark.ordinal, " +
                "hark.percent, hark.digits(4), hark.duration, hark.time and hark.spelling(4..6)."),
        };

        int Whole(decimal size) => decimal.IsInteger(size) && Math.Abs(size) < int.MaxValue
            ? (int)size
            : throw place.Error($"{name} needs whole numbers.");
    }

    public static Rule Range(decimal from, decimal to, decimal step, Place place) =>
        new("number", place) { Body = new NumberRange(from, to, step, place).ToNode(NumberLanguage.English) };

    /// <summary>Under a million either side of zero, with up to two decimals.</summary>
    public static Rule Number(Place place)
    {
        Node Decimals(decimal unit) => Node.OneOf(
        [
            Say("oh", place),
            .. Enumerable.Range(0, 10).Select(d => Say(NumberWords.Cardinal(d), place, new Addend(d * unit))),
        ]);

        Node Size(int sign)
        {
            Node whole =
                new NumberRange(0, UsualLargest, 1, place) { Multiplier = sign }.Spoken(NumberLanguage.English);
            Node point =
                Node.InOrder(Say("point", place), Decimals(sign * 0.1m), Node.Optional(Decimals(sign * 0.01m)));
            Node half = Say("and a half", place, new Addend(sign * 0.5m));
            return Node.OneOf(Node.InOrder(whole, Node.Optional(Node.OneOf(point, half))), point);
        }

        Node spoken = Node.OneOf(Size(1), Node.InOrder(Any(place, "minus", "negative"), Size(-1)));
        return new("number", place)
        {
            Body = new Number(spoken, typed => Math.Abs(typed) < UsualLargest + 1 ? typed : null),
        };
    }

    public static Rule Ordinal(int from, int to, Place place)
    {
        if (from < 1 || to < from || to > MaxOrdinal)
        {
            throw place.Error($"ordinals must run upwards, from 1 to the limit of {MaxOrdinal}.");
        }

        IEnumerable<Node> Forms(int number)
        {
            string plain = NumberWords.Ordinal(number), withAnd = NumberWords.Ordinal(number, withAnd: true);
            string typed = number.ToString(CultureInfo.InvariantCulture) + plain[^2..];
            var value = new Assignment(null, (double)number);
            return new[] { plain, withAnd, withAnd.StartsWith("one ", StringComparison.Ordinal) ? withAnd[4..] : plain }
                .Distinct().Select(words => Say(words, place, value))
                .Append(Node.InOrder(new Word(typed, place, typedOnly: true), value));
        }

        return new(
            "ordinal", place)
        { Body = new Choice([.. Enumerable.Range(from, to - from + 1).SelectMany(Forms)]) };
    }

    public static Rule Percent(Place place) => new("percent", place)
    {
        Body = Node.InOrder(
            Range(0, 100, 1, place).Body,
            Node.OneOf(Say("percent", place), new Word("%", place, typedOnly: true))),
    };

    /// <summary>Digits one by one, as text, so that a leading zero stays.</summary>
    public static Rule Digits(int min, int? max, Place place) =>
        new("digits", place) { Body = Run(Characters.Digits(place, withOh: true), min, max, CharacterCost, place) };

    /// <summary>Letters and digits, as text in capitals.</summary>
    public static Rule Spelling(int min, int? max, Place place)
    {
        (Node[] names, Node[] codeWords) = (Characters.LetterNames(place), Characters.CodeWords(place));
        Node[] digits = Characters.Digits(place, withOh: false);
        Node RunOf(Node[] letters, float cost = CharacterCost) => Run([.. letters, .. digits], min, max, cost, place);
        Node[] runs = [RunOf(names), RunOf(codeWords), RunOf([.. names, .. codeWords], MixedCharacterCost)];
        return new("spelling", place) { Body = new Choice(runs, [0, 0, MixingCost]) };
    }

    /// <summary>Words, and then marks.</summary>
    public static Node Say(string words, Place place, params Node[] marks) =>
        Node.InOrder([.. Words.Split(words).Select(word => new Word(word, place)), .. marks]);

    public static Node Any(Place place, params string[] phrases) =>
        Node.OneOf(Array.ConvertAll(phrases, words => Say(words, place)));

    /// <summary>Characters, each of which appends itself. Where their number is open, each has a cost.</summary>
    private static Repeat Run(Node[] characters, int min, int? max, float cost, Place place) =>
        min >= 1 && (max ?? min) >= min && (max ?? min) <= MaxCodeLength
            ? new(new Choice([new Choice(characters)], [min == max ? 0 : cost]), min, max ?? Repeat.Unbounded)
            : throw place.Error($"a length must run upwards, from 1 to the limit of {MaxCodeLength}.");
}
