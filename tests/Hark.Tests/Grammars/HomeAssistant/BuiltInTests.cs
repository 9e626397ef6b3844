using Hark.Core.Search;
using Hark.Grammars.Checking;
using Hark.Grammars.Formats.Hassil;
using Hark.Grammars.Syntax;

namespace Hark.Tests.Grammars.HomeAssistant;

public class BuiltInTests
{
    internal static readonly Lazy<Grammar> Collection = new(() => House.Load(House.Sample, "Den", House.Collection));

    private static readonly Grammar Lean = House.BuiltIn(House.Sample, "Den");

    [Fact]
    public void The_collection_reads_every_transcript_with_the_same_meaning()
    {
        var random = new Random(1);
        SentenceFinder finder = SentenceFinder.For(Lean.Rules, Lean.ActiveIntents);
        ILookup<int, WordArc> arcs = Lean.Graph.Arcs.ToLookup(arc => arc.From);
        IEnumerable<string[]> sentences =
            finder.Covering().Concat(Enumerable.Range(0, Fuzz.Rounds(1000)).Select(_ => Walk()));
        GrammarMatch[] heard = [.. sentences.Select(words => Lean.Match(words)!)];

        Assert.Equal(Lean.Intents.Order(), heard.Select(match => match.Intent).Distinct().Order());
        IEnumerable<string> misread =
            from match in heard
            let read = House.Meaning(Collection.Value.Match(match.Text))
            where read != House.Meaning(match)
            select $"{match.Text}: {House.Meaning(match)}, but the collection has {read ?? "no match"}";
        Assert.True(!misread.Any(), string.Join('\n', misread.Take(40)));

        string[] Walk()
        {
            var words = new List<string>();
            for (int state = 0; ;)
            {
                WordArc[] next = [.. arcs[state]];
                int choice = random.Next(next.Length + (float.IsFinite(Lean.Graph.FinalCosts[state]) ? 1 : 0));
                if (choice == next.Length)
                {
                    return [.. words];
                }

                words.AddRange(next[choice].Word >= 0 ? [Lean.Graph.Words[next[choice].Word]] : []);
                state = next[choice].To;
            }
        }
    }

    [Theory]
    [InlineData("lock the front door", "HassTurnOn (name=Front Door)")]
    [InlineData("lock the floor lamp", null)]
    [InlineData("turn off the front door", null)]
    [InlineData("turn the espresso machine off", "HassTurnOff (name=Coffee Maker)")]
    [InlineData("set the coffee maker to ten percent", null)]
    [InlineData("set the ceiling fan to ten percent", "HassFanSetSpeed (name=Ceiling Fan, percentage=10)")]
    [InlineData("turn on the lounge lights", "HassTurnOn (area=Living Room, domain=light)")]
    [InlineData("turn off the lights", "HassTurnOff (area=Den, domain=light)")]
    [InlineData("turn off all the lights", "HassTurnOff (domain=light)")]
    [InlineData("add milk to my shopping list", "HassShoppingListAddItem (item=milk)")]
    public void Each_name_is_offered_where_it_suits(string sentence, string? meaning) => Lean.Means(sentence, meaning);

    [Theory]
    [InlineData("set the volume to thirty five", "set the volume to thirty five")]
    [InlineData("set the volume to a hundred", "set the volume to 100")]
    [InlineData("turn on the desk lamp", "turn on the 💡 Desk Lamp")]
    [InlineData("mute the television", "mute the Television")]
    public void A_transcript_has_names_and_numbers_as_Home_Assistant_knows_them(string said, string text) =>
        Assert.Equal(text, Lean.Match(said.Split(' '))?.Text);

    [Fact]
    public void There_is_nothing_to_warn_of() =>
        Assert.Empty(Lean.Warnings.Concat(House.BuiltIn(new Home()).Warnings));

    [Fact]
    public void With_no_area_a_sentence_about_here_is_heard_and_is_not_one_about_everywhere()
    {
        Grammar nowhere = House.BuiltIn(House.Sample);
        GrammarMatch here = nowhere.Match("turn off the lights")!;

        Assert.Equal((true, "area"), (here.LacksArea, here.Remarks[Remark.SpeakersArea]));
        Assert.False(here.MeansTheSameAs(nowhere.Match("turn off all the lights")!));
    }

    [Fact]
    public void A_users_own_sentences_are_added_and_come_first()
    {
        using var scratch = new Scratch();
        scratch.Write("custom_sentences/en/mine.yaml", """
            intents:
              Feed: {data: [{sentences: ["feed the fish in <area>", "lock the front door"]}]}
            lists:
              shopping_list_item: {values: [kimchi]}
            """);
        string more = scratch.Write("more.gram", "#JSGF V1.0; public <Sing> = sing;");
        Grammar grammar = House.Load(House.Sample, null, HassilFiles.BuiltIn, scratch.PathOf("custom_sentences"), more);

        grammar.Means("feed the fish in the study", "Feed (area=Office)");
        grammar.Means("lock the front door", "Feed");
        grammar.Means("lock the back door", "HassTurnOn (name=Back Door)");
        grammar.Means("add kimchi to the list", "HassShoppingListAddItem (item=kimchi)");
        grammar.WithContext("area", "Den").Means("sing", "Sing");
    }

    [Fact]
    public void Sentences_in_another_language_are_not_mixed_in()
    {
        using var scratch = new Scratch();
        string german = scratch.Write("de.yaml", "language: de\nintents: {An: {data: [{sentences: [an]}]}}");

        Assert.Equal(["An"], Grammar.Load([german], null, new() { AddsBuiltIn = true }).Intents);
        Assert.Throws<HarkException>(() => House.Load(null, null, HassilFiles.BuiltIn, german));
    }
}
