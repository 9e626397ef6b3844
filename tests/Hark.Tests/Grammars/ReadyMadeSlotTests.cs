using System.Globalization;
using Hark.Core.Storage;
using Hark.Grammars;

namespace Hark.Tests.Grammars;

public class ReadyMadeSlotTests
{
    [Theory]
    [InlineData("number(0..2500)", "twelve hundred", "1200")]
    [InlineData("number(0..2500)", "twelve hundred and five", "1205")]
    [InlineData("number(0..2500)", "sixteen ten", "1610")]
    [InlineData("number(0..2500)", "one ninety two", "192")]
    [InlineData("number(0..2500)", "four oh five", "405")]
    [InlineData("number(0..2500)", "twenty twenty three", "2023")]
    [InlineData("number(0..2500)", "a hundred and one", "101")]
    [InlineData("number(0..2500)", "twenty six ten", null)]
    [InlineData("number(0..2500)", "four five", null)]
    [InlineData("number(0..2500)", "two and a half", null)]
    [InlineData("number(-300..10)", "negative five", "-5")]
    [InlineData("number(-300..10)", "minus two seventy three", "-273")]
    [InlineData("number(-5..5,0.25)", "two and a half", "2.5")]
    [InlineData("number(-5..5,0.25)", "negative one and three quarters", "-1.75")]
    [InlineData("number(-5..5,0.25)", "a half", "0.5")]
    [InlineData("number(-5..5,0.25)", "five and a half", null)]
    [InlineData("number(88..108,0.1)", "one oh one point five", "101.5")]
    [InlineData("number", "minus three thousand and two point two five", "-3002.25")]
    [InlineData("number", "nineteen eighty four", "1984")]
    [InlineData("number", "two and a half", "2.5")]
    [InlineData("ordinal", "twenty first", "21")]
    [InlineData("ordinal(1..5)", "sixth", null)]
    [InlineData("percent", "a hundred percent", "100")]
    [InlineData("digits(4)", "oh four one two", "0412")]
    [InlineData("digits(4)", "four one two", null)]
    [InlineData("duration", "an hour and a half", "5400")]
    [InlineData("duration", "two and a half minutes", "150")]
    [InlineData("duration", "two hours five minutes and ten seconds", "7510")]
    [InlineData("duration", "half an hour", "1800")]
    [InlineData("duration", "a quarter of an hour", "900")]
    [InlineData("time", "seven thirty", "07:30")]
    [InlineData("time", "seven oh five p.m.", "19:05")]
    [InlineData("time", "twelve a.m.", "00:00")]
    [InlineData("time", "twelve fifteen", "12:15")]
    [InlineData("time", "half past seven in the evening", "19:30")]
    [InlineData("time", "quarter to one", "12:45")]
    [InlineData("time", "ten to twelve in the morning", "11:50")]
    [InlineData("time", "five to midnight", "23:55")]
    [InlineData("time", "two at night", "02:00")]
    [InlineData("time", "noon", "12:00")]
    [InlineData("time", "twenty one forty five", "21:45")]
    [InlineData("time", "fourteen hundred", "14:00")]
    [InlineData("time", "seven sixty", null)]
    [InlineData("spelling(4..6)", "K. x-ray four two", "KX42")]
    public void A_slot_has_one_value_in_every_syntax(string slot, string words, string? value)
    {
        Grammar jsgf = Grammar.Parse($"public <I> = at <hark.{slot}> {{x}};");
        byte[] stored = ModelFile.Pack([new(StoredGrammar.Tag, StoredGrammar.Write(jsgf))]);
        Grammar[] grammars =
        [
            jsgf,
            StoredGrammar.Read(new ModelFile(stored, "stored")),
            Grammar.Parse($"intents: {{I: {{data: [{{sentences: ['at {{hark.{slot}:x}}']}}]}}}}"),
        ];

        Assert.All(grammars, grammar => grammar.Means($"at {words}", value is null ? null : $"I (x={value})"));
    }

    [Theory]
    [InlineData("time", "7:05pm", "19:05")]
    [InlineData("time", "14:30", "14:30")]
    [InlineData("duration", "1 hour 5 minutes", 3900d)]
    [InlineData("ordinal", "22nd", 22d)]
    [InlineData("percent", "35%", 35d)]
    [InlineData("number", "1,200", 1200d)]
    [InlineData("digits", "0412", "0412")]
    [InlineData("spelling", "kx-42", "KX42")]
    public void Slots_can_be_typed_in_digits(string slot, string text, object value) =>
        Assert.Equal(value, Grammar.Parse($"public <I> = at <hark.{slot}>;").Match($"at {text}")?.Slots[slot]);

    [Fact]
    public void The_builder_has_them_all()
    {
        Phrase[] slots =
        [
            Phrase.Number, Phrase.Ordinal(), Phrase.Percent, Phrase.Digits(2, 2), Phrase.Duration, Phrase.TimeOfDay,
            Phrase.Spelling(),
        ];
        Grammar grammar = new GrammarBuilder()
            .Add("I", slots.Select((slot, i) => Phrase.Of("then", slot.AsSlot($"s{i}")))).Build();

        Assert.Equal(
            [6d, 3d, 5d, "07", 60d, "12:00", "Z"],
            grammar.Match("then six then third then five percent then zero seven then a minute then noon then zulu")!
                .Slots.Values);
    }

    [Fact]
    public void Numbers_in_pairs_are_taken_exactly_when_they_are_in_the_range()
    {
        var random = new Random(7);
        string Say(int number) => Phonetics.English.NumberWords.Cardinal(number);
        for (int round = 0; round < 12; round++)
        {
            int from = random.Next(3000), to = from + random.Next(8000), step = random.GetItems([1, 5, 7, 250], 1)[0];
            Grammar grammar = new GrammarBuilder().Add("I", Phrase.Range(from, to, step).AsSlot("n")).Build();
            for (int i = 0; i < 30; i++)
            {
                int number =
                    Math.Clamp(from + (step * random.Next(-9, 9 + ((to - from) / step))) + (i / 25), 101, 9999);
                int rest = number % 100;
                bool inside = number >= from && number <= to && (number - from) % step == 0 && number % 1000 > 0;
                grammar.Means(
                    $"{Say(number / 100)} {(rest == 0 ? "hundred" : rest < 10 ? "oh " + Say(rest) : Say(rest))}",
                    inside ? string.Create(CultureInfo.InvariantCulture, $"I (n={number})") : null);
            }
        }
    }

    [Fact]
    public void An_informal_reading_gives_way_to_a_formal_one_of_a_later_intent() => Grammar.Parse(
        "public <spin> = set <hark.number(0..999)> {n}; public <clock> = set two fifteen;")
        .Means("set two fifteen", "clock");

    [Theory]
    [InlineData("hark.colour", "no ready-made slot")]
    [InlineData("hark.digits(500)", "limit of 100")]
    [InlineData("hark.ordinal(0..5)", "from 1 to")]
    public void A_faulty_name_is_refused(string name, string cause) =>
        Expect.Fault(() => Grammar.Parse($"public <I> = <{name}>;"), 1, 14, cause);
}
