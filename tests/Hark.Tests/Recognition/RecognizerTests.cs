using Hark.Core.Search;
using Hark.Recognition;
using static Hark.Tests.Recognition.Speech;

namespace Hark.Tests.Recognition;

public class RecognizerTests
{
    public static TheoryData<string> Mishaps =>
        ["at sample 0", "after a breath", "24 dB quieter", "clipped", "with a DC offset", "in digital silence"];

    [Fact]
    public void A_repeated_run_of_optional_words_whose_skips_grow_with_its_square_is_refused()
    {
        var grammar = Grammar.Parse($"#JSGF V1.0; grammar a; public <a> = ({string.Concat(Enumerable.Range(0, 5000)
            .Select(i => i % 2 == 0 ? "[left] " : "[right] "))})* go;");

        HarkException error = Assert.Throws<HarkException>(() => new Recognizer(Model.English, grammar));

        Assert.Contains("limit of 2 million", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_command_comes_back_with_its_meaning_and_times()
    {
        RecognitionResult result = NewRecognizer().Recognize(PathOf("lights-on"));

        Assert.Equal((true, LightsOn, "lights"), (result.Accepted, result.Text, result.Intent));
        Assert.Equal(new Dictionary<string, object> { ["state"] = "on", ["room"] = "kitchen" }, result.Slots);
        Assert.Equal(LightsOn.Split(' '), result.Words.Select(word => word.Word));
        Assert.Equal(Trimmed("lights-on").Length / (double)Rate, result.Words[^1].End - result.Words[0].Start, 0.2);
    }

    [Fact]
    public void Other_talk_is_rejected_and_only_the_alternatives_hold_a_guess()
    {
        RecognitionResult result = NewRecognizer().Recognize(PathOf("small-talk"));

        Assert.Equal(
            (false, RejectionReason.NoMatch, "", null), (result.Accepted, result.Reason, result.Text, result.Intent));
        Assert.Equal((0, 0), (result.Slots.Count, result.Words.Count));
        Assert.Equal(
            NewRecognizer(new() { Threshold = 0 }).Recognize(PathOf("small-talk")).Text, result.Alternatives[0].Text);
    }

    [Fact]
    public void Chunking_never_changes_a_result()
    {
        string expected = NewRecognizer().Recognize(PathOf("dim-hall")).Whole();

        Assert.All(
            [1, 333, 4096],
            chunk => Assert.Equal(expected, NewRecognizer().PushAll(Sample("dim-hall"), chunk).Whole()));
    }

    [Fact]
    public void A_file_gives_the_same_result_alone_as_among_others()
    {
        Recognizer shared = NewRecognizer();
        shared.Push(Sample("blinds"));

        Assert.All(["temperature", "small-talk", "lights-on", "dim-hall"], name =>
            Assert.Equal(NewRecognizer().Recognize(PathOf(name)).Whole(), shared.Recognize(PathOf(name)).Whole()));
    }

    [Theory]
    [InlineData(16000)]
    [InlineData(48000)]
    public void Nothing_is_allocated_for_a_frame_from_samples_to_confidence(int rate)
    {
        Recognizer recognizer = NewRecognizer(new() { SampleRate = rate });
        short[] samples = [.. Sample("temperature").SelectMany(sample => Enumerable.Repeat(sample, rate / Rate))];
        UtteranceDecoder decoder = recognizer.Decoder;
        float confidence = 0;
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            recognizer.Reset();
            recognizer.Push(samples);
            recognizer.Flush();
            Hypotheses found = decoder.Find(insist: true);
            confidence = decoder.Rate(found.Best, found.BestCost);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first run pays for the runtime's own lazy set-up.
        Allocated();

        Assert.Equal(0, Allocated());
        Assert.True(confidence > 0.5);
    }

    [Theory]
    [MemberData(nameof(Mishaps))]
    public void A_command_is_heard_from_a_cold_start_even(string mishap)
    {
        short[] plain = Sample("lights-on"), breath = Hiss(0.5, amplitude: 900);
        short[] samples = mishap switch
        {
            "at sample 0" => Trimmed("lights-on"),
            "after a breath" =>
                [.. breath.Select((x, i) => (short)((x + breath[i / 2]) * Math.Sin(Math.PI * i / breath.Length))),
                    .. plain],
            "24 dB quieter" => Map(plain, x => x / 15.85),
            "clipped" => Map(plain, x => x * 12.0),
            "with a DC offset" => Map(plain, x => (x / 4.0) + 15000),
            _ => [.. new short[3 * Rate], .. plain, .. new short[3 * Rate]],
        };
        short[] after = mishap == "with a DC offset" ? Map(Hiss(2), x => x + 15000) : Hiss(2);

        Assert.Equal(LightsOn, NewRecognizer().PushAll(samples).Text);
        Assert.Equal(
            [LightsOn],
            NewRecognizer().ListenTo([.. samples, .. after]).Where(x => x.Result.Accepted).Select(x => x.Result.Text));
    }

    [Fact]
    public void An_optional_word_that_trails_off_after_a_pause_is_kept()
    {
        short[] samples = Sample("lights-on");
        int cut = (int)(NewRecognizer().PushAll(samples).Words[^1].Start * Rate);
        var grammar = Grammar.Parse("#JSGF V1.0; grammar g; public <a> = turn on the kitchen [lights];");
        short[] trailing = [.. samples[..cut], .. Hiss(0.5), .. Map(samples[cut..], x => x / 4.0)];

        Assert.Equal(LightsOn, new Recognizer(Model.English, grammar).PushAll(trailing).Text);
    }

    [Fact]
    public void Input_with_nobody_speaking_is_no_speech()
    {
        short[][] inputs =
            [[], [5], new short[Rate], Map(new short[Rate], _ => short.MaxValue), Hiss(2), Hiss(2, amplitude: 5000)];

        Assert.All(inputs, samples => Assert.Equal(RejectionReason.NoSpeech, NewRecognizer().PushAll(samples).Reason));
    }

    [Fact]
    public void Speech_past_the_limit_is_too_long_but_silence_does_not_count()
    {
        Recognizer recognizer = NewRecognizer(new() { MaxSeconds = 4 });

        Assert.Equal(
            RejectionReason.TooLong,
            recognizer.PushAll([.. Enumerable.Repeat(Sample("small-talk"), 6).SelectMany(x => x)]).Reason);
        Assert.Equal(DimHall, recognizer.PushAll([.. Hiss(20), .. Sample("dim-hall"), .. Hiss(20)]).Text);
    }
}
