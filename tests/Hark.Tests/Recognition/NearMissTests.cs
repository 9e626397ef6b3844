using static Hark.Tests.Recognition.Speech;

namespace Hark.Tests.Recognition;

public class NearMissTests
{
    private const string Menu = """
        public <order> = give me a (small | large) {size} (mocha | espresso | cappuccino) {drink} [with milk];
        public <unlock> = unlock the back door;
        """;

    private const string Code = """
        public <code> = <digit> <digit> <digit> <digit>;
        <digit> = zero | one | two | three | four | five | six | seven | eight | nine;
        """;

    [Theory]
    [InlineData("lock the front door", "lock the front door", "unlock the front door")]
    [InlineData("turn on the lamp", "turn on the lamp", "don't turn on the lamp")]
    [InlineData("turn on the lamp", "please turn on the lamp", "turn on the lamp and close the window")]
    [InlineData("public <set> = set it to (twelve | twenty | ninety | one hundred);", "set it to twelve",
        "set it to twelve hundred")]
    [InlineData("turn on the porch light", "turn on the porch light", "turn off the porch light")]
    [InlineData(Menu, "give me a large mocha", "give me a large latte")]
    [InlineData(Code, "four two nine five", "four two nine five eight")]
    [InlineData(Code, "seven three one six", "seven three one")]
    public void A_command_is_accepted_and_its_near_miss_is_not(string grammar, string command, string nearMiss)
    {
        var recognizer = new Recognizer(Model.English, Grammar.Parse(grammar));

        Assert.Equal(command.Replace("please ", ""), recognizer.PushAll(Say(command)).Text);
        Assert.Equal(RejectionReason.NoMatch, recognizer.PushAll(Say(nearMiss)).Reason);
    }

    [Fact]
    public void A_doubtful_article_costs_nothing()
    {
        var recognizer = new Recognizer(Model.English, Grammar.Parse("open the window"));

        Assert.InRange(recognizer.PushAll(Say("open a window")).Confidence, 0.8, 1);
    }

    [Fact]
    public void A_rejection_names_the_slot_to_ask_for_again()
    {
        RecognitionResult result =
            new Recognizer(Model.English, Grammar.Parse(Menu)).PushAll(Say("give me a small latte with milk"));

        Assert.Equal((false, "drink"), (result.Accepted, result.DoubtedSlot));
        Assert.Equal(result.Alternatives[0].Slots["drink"], result.DoubtedWord!.Word);
        Assert.Contains("unsure of drink", $"{result}");
    }

    [Fact]
    public void Each_slot_is_as_sure_as_its_words_and_the_command_no_surer()
    {
        RecognitionResult result = NewRecognizer().PushAll(Sample("lights-on"));

        Assert.Equal(result.Words.Single(word => word.Word == "kitchen").Confidence, result.SlotConfidences["room"]);
        Assert.Equal(result.Slots.Keys, result.SlotConfidences.Keys);
        Assert.All(result.SlotConfidences.Values, confidence => Assert.InRange(confidence, result.Confidence, 1));
    }

    [Fact]
    public void An_intent_may_need_more_or_less_confidence_than_the_others()
    {
        Recognizer strict =
            NewRecognizer(new() { IntentThresholds = new Dictionary<string, double> { ["lights"] = 1 } });
        Recognizer lenient = NewRecognizer(
            new() { Threshold = 1, IntentThresholds = new Dictionary<string, double> { ["lights"] = 0.3 } });

        Assert.Equal(
            (false, true), (strict.PushAll(Sample("lights-on")).Accepted, strict.PushAll(Sample("dim-hall")).Accepted));
        Assert.Equal((true, false),
            (lenient.PushAll(Sample("lights-on")).Accepted, lenient.PushAll(Sample("dim-hall")).Accepted));
    }

    [Fact]
    public void Fainter_talk_that_never_pauses_is_not_the_speakers()
    {
        short[] scene = UnderTalk([.. Hiss(16), .. Sample("lights-on"), .. Hiss(4)], decibelsBelow: 12);

        Assert.Equal([LightsOn], NewRecognizer().ListenTo(scene).Where(x => x.Result.Accepted)
            .Select(x => x.Result.Text));
        Assert.Equal(LightsOn, NewRecognizer().PushAll(scene[(int)(15.5 * Rate)..(19 * Rate)]).Text);
    }

    [Fact]
    public void After_long_talk_a_clear_command_is_accepted_but_less_surely()
    {
        short[] talk = [.. Enumerable.Repeat(Trimmed("small-talk"), 20).SelectMany(sentence => sentence)];
        short[] command = [.. Hiss(2), .. Sample("lights-on"), .. Hiss(2)];

        double[] doubts = [.. NewRecognizer().ListenTo([.. talk, .. command, .. command])
            .Where(x => x.Result.Accepted).Select(x => 1 - x.Result.Confidence)];

        Assert.Equal(2, doubts.Length);
        Assert.InRange(doubts[0], 3 * doubts[1], 0.5);
    }

    [Fact]
    public void Samples_from_minus_one_to_one_give_the_same_result()
    {
        short[] samples = Sample("lights-on");
        Recognizer recognizer = NewRecognizer();

        recognizer.Push(Array.ConvertAll(samples, sample => sample / 32768f));

        Assert.True(recognizer.InSpeech);
        Assert.Equal(NewRecognizer().PushAll(samples).Whole(), recognizer.Finish().Whole());
    }
}
