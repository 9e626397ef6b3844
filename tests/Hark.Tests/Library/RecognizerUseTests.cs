using System.Globalization;
using Hark.Grammars.Syntax;
using Hark.Tests.Grammars;

namespace Hark.Tests.Library;

public class RecognizerUseTests
{
    private static readonly RecognizerOptions Forced = new() { Threshold = 0 };

    [Fact]
    public async Task Twenty_threads_that_share_a_model_and_a_grammar_get_the_results_of_one()
    {
        string[] expected = HearAll(Home.Load("yaml"));
        Grammar shared = Home.Load("yaml");
        string[][] results = new string[20][];
        using var start = new Barrier(results.Length);
        Task[] threads = [.. results.Select((_, i) => Task.Factory.StartNew(
            () => results[i] = start.SignalAndWait(TimeSpan.FromMinutes(1)) ? HearAll(shared) : [],
            TaskCreationOptions.LongRunning))];
        await Task.WhenAll(threads);
        Assert.All(results, result => Assert.Equal(expected, result));
    }

    [Theory]
    [InlineData("tr-TR")]
    [InlineData("de-DE")]
    public void Results_are_the_same_under_other_cultures(string name)
    {
        string[] expected = Exercise(CultureInfo.InvariantCulture);
        Assert.Equal("0,5", 0.5.ToString(new CultureInfo(name)));
        Assert.Equal(expected, Exercise(new CultureInfo(name)));
        Assert.Equal(["a (x=2.5)", "temperature (degrees=21.5, unit=celsius)", "a (n=0.25)"], expected[..3]);

        static string[] Exercise(CultureInfo culture)
        {
            CultureInfo.CurrentCulture = CultureInfo.CurrentUICulture = culture;
            Grammar capitals = Grammar.Parse(
                "#jsgf V1.0;\nPUBLIC <a> = /1.5/ DIM IT {x=2.5} | /0.5/ TURN ON THE KITCHEN LIGHTS;");
            return
            [
                $"{capitals.Match("dim it")}",
                $"{Home.Load("yaml").Match("SET THE HEATING TO 21.5")}",
                $"{Grammar.Parse("#ABNF 1.0; language en; public $a = I<1-2 /0.5/> {out.n=0.25};").Match("i i")}",
                .. HearAll(capitals),
                .. HearAll(Home.Load("yaml")),
            ];
        }
    }

    [Fact]
    public void Alternatives_differ_in_meaning_and_fall_in_confidence()
    {
        var recognizer = new Recognizer(Model.English, Home.Load(), Forced with { Alternatives = 4 });
        RecognitionResult result = recognizer.Recognize(Home.Path("lights-on"));
        string[] meanings =
        [
            Meaning(result.Intent, result.Slots),
            .. result.Alternatives.Select(other => Meaning(other.Intent, other.Slots)),
        ];
        double[] confidences = [result.Confidence, .. result.Alternatives.Select(other => other.Confidence)];
        Assert.Equal("lights room=kitchen, state=on", meanings[0]);
        Assert.Equal(5, meanings.Distinct().Count());
        Assert.Equal(confidences.OrderDescending(), confidences);

        static string Meaning(string? intent, IReadOnlyDictionary<string, object> slots) =>
            $"{intent} {SlotText.Describe(new SortedDictionary<string, object>(slots.ToDictionary()))}";
    }

    [Fact]
    public void Partial_results_follow_the_speech_and_do_not_change_the_result()
    {
        var recognizer = new Recognizer(Model.English, Home.Load(), Forced);
        short[] samples = Home.Samples("temperature");
        var partials = new List<string>();
        foreach (short[] chunk in samples.Chunk(1600))
        {
            recognizer.Push(chunk);
            partials.Add(recognizer.Partial());
        }

        string followed = Home.Dump(recognizer.Finish());
        recognizer.Reset();
        recognizer.Push(samples);
        Assert.Equal(Home.Dump(recognizer.Finish()), followed);
        Assert.Contains("set the temperature", partials);
        Assert.StartsWith("set the temperature to twenty one", partials[^1]);
    }

    [Fact]
    public void A_grammar_that_is_swapped_in_mid_utterance_applies_to_all_of_it()
    {
        Grammar home = Home.Load();
        var recognizer = new Recognizer(Model.English, home.WithIntent("dim", enabled: false), Forced);
        short[] samples = Home.Samples("dim-hall");
        recognizer.Push(samples.AsSpan(..(samples.Length / 2)));
        Assert.DoesNotContain("dim", recognizer.Partial());
        recognizer.Grammar = home.WithSlotValues("room", [new SlotValue("hall", 12), new SlotValue("porch", 13)]);
        Assert.StartsWith("dim", recognizer.Partial());
        recognizer.Push(samples.AsSpan((samples.Length / 2)..));
        Assert.Equal([12.0, 30.0], recognizer.Finish().Slots.Values);
    }

    [Fact]
    public void With_every_intent_off_everything_is_rejected()
    {
        Grammar none = Home.Load().Intents.Aggregate(Home.Load(), (grammar, name) => grammar.WithIntent(name, false));
        var recognizer = new Recognizer(Model.English, none, Forced with { Alternatives = 2 });
        recognizer.Push(Home.Samples("blinds"));
        Assert.Equal("", recognizer.Partial());
        Assert.Equal(RejectionReason.NoMatch, recognizer.Finish().Reason);
    }

    [Fact]
    public void A_name_is_heard_among_ten_thousand()
    {
        Grammar grammar = Home.Load().WithSlotValues("room", [.. SizeTests.Names(9_999), "kitchen"]);
        RecognitionResult result = new Recognizer(Model.English, grammar, Forced).Recognize(Home.Path("lights-on"));
        Assert.Equal("turn on the kitchen lights", result.Text);
    }

    [Theory]
    [InlineData("$GARBAGE (kitchen | bedroom) lights", "kitchen lights")]
    [InlineData("turn (on | off) $GARBAGE", "turn on")]
    public void Garbage_takes_the_speech_that_the_grammar_leaves_out(string rule, string text)
    {
        var recognizer = new Recognizer(Model.English, Grammar.Parse($"#ABNF 1.0; language en; public $a = {rule};"));
        Assert.Equal(text, recognizer.Recognize(Home.Path("lights-on")).Text);
    }

    private static string[] HearAll(Grammar grammar)
    {
        var recognizer = new Recognizer(Model.English, grammar, Forced with { Alternatives = 2 });
        return Array.ConvertAll(Home.Commands[..2], name => Home.Dump(recognizer.Recognize(Home.Path(name))));
    }
}
