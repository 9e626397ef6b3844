namespace Hark.Tests.Grammars;

public class ChangeTests
{
    private const string Abnf = "#ABNF 1.0; language en; root $go; ";

    [Theory]
    [InlineData("public <go> = to (hall | den) {room};", "room")]
    [InlineData("public <go> = to <place> {room}; <place> = hall | den;", "place")]
    [InlineData("public <go> = to <place>; <place> = hall {room=hall} | den {room=den};", "place")]
    [InlineData(Abnf + "$go = to $place {out.room = rules.place}; $place = hall | den;", "place")]
    [InlineData(Abnf + "$go = to $room; $room = hall {H} | den {D};", "room")]
    [InlineData("intents: {go: {data: [{sentences: ['to {place:room}']}]}}\nlists: {place: {values: [hall]}}", "place")]
    [InlineData("intents: {go: {data: [{sentences: ['to {place:room}']}]}}\nlists: {place: {values: [hall]}}", "room")]
    public void A_slot_gets_new_values_and_the_old_grammar_stays_as_it_was(string text, string name)
    {
        Grammar before = Grammar.Parse(text);
        Grammar after = before.WithSlotValues(name, [new SlotValue("Attic (top)"), new SlotValue("wine cellar", 7)]);
        after.Means("to wine cellar", "go (room=7)");
        after.Means("to attic (top)", "go (room=Attic (top))");
        after.Means("to hall", null);
        after.WithSlotValues(name, Array.Empty<string>()).WithSlotValues(name, ["shed"])
            .Means("to shed", "go (room=shed)");
        Assert.NotNull(before.Match("to hall"));
        Assert.Contains(name, Assert.Throws<HarkException>(() => before.WithSlotValues(name + "s", ["x"])).Cause);
    }

    [Fact]
    public void Intents_switch_off_and_on_and_stay_so_through_other_changes()
    {
        Grammar grammar = Grammar.Parse("public <go> = go (home) {to}; public <stop> = stop;")
            .WithIntent("stop", enabled: false).WithSlotValues("to", ["away"]);
        Assert.Equal(["go"], grammar.Intents);
        grammar.Means("stop", null);
        grammar.WithIntent("stop", enabled: true).Means("stop", "stop");
        grammar.WithIntent("go", enabled: false).Means("go away", null);
        Assert.Throws<HarkException>(() => grammar.WithIntent("Stop", enabled: true));
    }

    [Fact]
    public void The_builder_says_what_the_files_can()
    {
        Phrase room = Phrase.OneOf("hall", Phrase.Of("living room").WithValue("lounge").WithWeight(4)).AsSlot("room");
        Phrase level = Phrase.Of("to", Phrase.Range(0, 9)).AsSlot("level");
        Grammar grammar = new GrammarBuilder()
            .Add("dim", "dim", Phrase.Optional("the"), Phrase.AnyOrder(room, level))
            .Add("dim", Phrase.Of("darker").Repeated(1, null).WithSlot("down", true), Phrase.Garbage)
            .Build();
        grammar.Means("dim to nine living room", "dim (level=9, room=lounge)");
        grammar.Means("darker darker", "dim (down=true)");
        Assert.Equal(Math.Log(4), new GraphWalk(grammar.Graph).Cost("dim the hall to one"), 1e-5);
        Assert.Equal(["room", "level", "down"], grammar.SlotNames);
        Assert.Equal(["darker", "darker darker"], grammar.Examples().Take(2));
    }
}
