using Hark.Grammars.Checking;
using static Hark.Phrase;

namespace Hark.Tests.Grammars.Coffee;

/// <summary>The orders of Picovoice's speech-to-intent benchmark, written in every syntax.</summary>
public class CoffeeTests
{
    private static readonly Grammar Jsgf = Open("gram");

    public static TheoryData<string> Syntaxes => ["abnf", "grxml", "yaml", "builder"];

    [Theory]
    [MemberData(nameof(Syntaxes))]
    public void Each_syntax_compiles_to_as_small_a_graph_and_gives_the_same_meanings(string syntax)
    {
        Grammar other = Open(syntax);
        Assert.Empty(other.Warnings);
        Assert.Equal((Jsgf.Graph.StateCount, Jsgf.Graph.Arcs.Count), (other.Graph.StateCount, other.Graph.Arcs.Count));
        var finder = SentenceFinder.For(Jsgf.Rules, Jsgf.ActiveIntents);
        foreach (string[] words in finder.Covering().Concat(finder.ShortestFirst().Take(300)))
        {
            other.Means(string.Join(' ', words), Jsgf.Match(words)!.ToString());
        }
    }

    [Fact]
    public void Each_syntax_hears_the_same_orders()
    {
        string[] recordings = [.. Directory.GetFiles(Needs.Data("coffee")).Order(StringComparer.Ordinal).Take(8)];
        var recognizer = new Recognizer(Model.English, Jsgf, new() { Threshold = 0 });
        string[] expected = Array.ConvertAll(recordings, Hear);
        Assert.All(expected, meaning => Assert.Contains("coffeeDrink", meaning));
        foreach (var syntax in Syntaxes)
        {
            recognizer.Grammar = Open(syntax.Data);
            Assert.Equal(expected, recordings.Select(Hear));
        }

        string Hear(string path)
        {
            RecognitionResult heard = recognizer.Recognize(path);
            return $"{heard.Intent} {string.Join(' ', heard.Slots)}";
        }
    }

    private static Grammar Open(string syntax) => syntax == "builder"
        ? Build()
        : Grammar.Load(Needs.Repository($"tests/Hark.Tests/Grammars/Coffee/coffee.{syntax}"));

    private static Grammar Build()
    {
        Phrase amount = Optional(OneOf("a bit of", "a little bit of", "some", "a lot of", "lots of"));
        Phrase milks = Of(Optional(OneOf("skim", "whole", "soy", "almond")), "milk");
        Phrase milk = Of(amount, OneOf(milks, "cream")).AsSlot("milkAmount");
        Phrase sugar = Of(amount, OneOf("sugar", "brown sugar", "sweetener")).AsSlot("sugarAmount");
        Phrase ounces = Of(OneOf("eight", "twelve", "sixteen", "twenty"), "ounce");
        Phrase coffees = Of(Optional(OneOf("iced", "drip", "house")), "coffee");
        return new GrammarBuilder().Add(
            "orderDrink",
            OneOf("brew", "can i get", "can i have", "i want", "i'd like", "may i have",
                Of(OneOf("get", "give", "make"), "me")),
            OneOf("a", "an"),
            AnyOrder(
                Optional(OneOf("small", "medium", "large", ounces)).AsSlot("size"),
                Optional(OneOf("light", "medium", "dark"), "roast").AsSlot("roast"),
                Optional(OneOf("single", "double", "triple"), "shot").AsSlot("numberOfShots")),
            OneOf("americano", "cappuccino", "espresso", "latte", "mocha", "iced mocha", coffees).AsSlot("coffeeDrink"),
            Optional("with", OneOf(Of(milk, Optional("and", sugar)), Of(sugar, Optional("and", milk))))).Build();
    }
}
