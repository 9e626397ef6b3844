using Hark.Grammars.Formats.Hassil;

namespace Hark.Tests.Grammars.HomeAssistant;

public class HomeTests
{
    [Theory]
    [InlineData("💡Lamp (left) ✨", "lamp left")]
    [InlineData("Lamp - Anna’s", "lamp anna's")]
    [InlineData("[Main] {Hall} <Lamp>", "main hall lamp")]
    [InlineData("Lamp #2", "lamp number two")]
    [InlineData("CO2 lamp", "CO two lamp")]
    [InlineData("desk_lamp", "desk lamp")]
    [InlineData("Cafe\u0301 Lamp", "café lamp")]
    [InlineData("R&D \"lamp\"", "r and d lamp")]
    [InlineData("007", "007")]
    public void A_name_is_read_as_a_person_would_and_comes_back_as_written(string name, string read)
    {
        var home = new Home { Entities = [new HomeItem(name, []) { Domain = "light" }] };
        Grammar grammar = House.BuiltIn(House.Of(HomeFile.Write(home)));

        Assert.Empty(grammar.Warnings);
        Assert.All([read, name], text =>
        {
            GrammarMatch? match = grammar.Match($"turn off {text}");
            Assert.Equal((name, $"turn off {name}"), (match?.Slots["name"], match?.Text));
        });
        Assert.NotNull(Model.English.SpaceOf(grammar));
    }

    [Fact]
    public void A_name_that_cannot_be_spoken_stops_no_other()
    {
        Grammar grammar = House.BuiltIn(House.Of("""
            entities:
              - {name: 客厅灯, aliases: [big lamp], domain: light}
              - {name: 🔥, domain: light}
              - {name: 🔴 Lamp, domain: light}
              - {name: Lamp, domain: light}
            triggers: ["go (", "开灯", "fine {anything}", fine]
            """));

        Assert.NotNull(Model.English.SpaceOf(grammar));
        Assert.Equal([2, 3, 4, 6, 6, 6], grammar.Warnings.Select(warning => warning.Split(':')[1][0] - '0').Order());
        grammar.Means("turn on big lamp", "HassTurnOn (name=客厅灯)");
        grammar.Means("turn on lamp", "HassTurnOn (name=Lamp)");
        grammar.Means("fine", "SentenceTrigger (trigger=fine)");
        Assert.Equal("客厅灯", grammar.Match("turn on 客厅灯")?.Slots["name"]);
    }

    [Fact]
    public void Things_of_one_name_come_back_by_their_aliases() => House.BuiltIn(House.Of("""
        entities:
          - {name: Lamp, aliases: [left lamp], domain: light}
          - {name: Lamp, aliases: [right lamp], domain: light}
        """)).Means("turn on right lamp", "HassTurnOn (name=right lamp)");

    [Fact]
    public void A_sentence_can_ask_for_a_device_class()
    {
        using var scratch = new Scratch();
        string path = scratch.Write(
            "a.yaml",
            "intents: {Air: {data: [{sentences: ['air {name}'], requires_context: {device_class: window}}]}}");
        Grammar grammar = House.Load(House.Sample, null, path);

        grammar.Means("air skylight", "Air (name=Skylight)");
        grammar.Means("air garage door", null);
    }

    [Fact]
    public void What_is_written_is_read_back()
    {
        var random = new Random(1);
        string[] parts = ["a", " ", "\"", "\\", "\n", ": ", "#", "💡", "\u00A0", "\u0085", "\u2028", "null", "'", "\0"];
        for (int round = 0; round < Fuzz.Rounds(200); round++)
        {
            string name = string.Concat(random.GetItems(parts, 1 + random.Next(5)));
            Home home = House.Of(HomeFile.Write(House.Sample with { Areas = [new HomeItem(name, [name])] }));
            Assert.Equal([name, name], home.Areas[0].Names);
        }

        Assert.Equal(HomeFile.Write(House.Sample), HomeFile.Write(House.Of(HomeFile.Write(House.Sample))));
    }

    [Theory]
    [InlineData("entities:\n  - name: Lamp", 2, "needs a \"domain\"")]
    [InlineData("entities:\n  - domain: light", 2, "needs a \"name\"")]
    [InlineData("language: en\nintents: {}", 2, "this is not a home")]
    [InlineData("- Lamp", 1, "must be a map")]
    public void A_fault_gets_its_line_and_cause(string yaml, int line, string cause)
    {
        HarkException fault = Assert.Throws<HarkException>(() => House.Of(yaml));
        Assert.Equal(line, fault.Line);
        Assert.Contains(cause, fault.Cause);
    }

    [Fact]
    public void A_damaged_home_is_read_or_refused()
    {
        using var scratch = new Scratch();
        string grammar = scratch.Write("a.yaml", "intents: {I: {data: [{sentences: ['{name} {area} {floor}']}]}}");
        string text = File.ReadAllText(Needs.Repository("samples/house.yaml"));
        Fuzz.Run(150, random => House.Load(House.Of(Fuzz.Text(text, random, "[", "{", ":", "- ", "💡")), "x", grammar));
    }
}
