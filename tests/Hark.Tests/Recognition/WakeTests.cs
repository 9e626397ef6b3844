using static Hark.Tests.Recognition.Speech;

namespace Hark.Tests.Recognition;

public class WakeTests
{
    private static readonly WakePhrase[] Phrases = [new("kitchen lights"), new("Hello, Penguin!", Sensitivity: 0.7)];

    [Fact]
    public void A_phrase_is_found_inside_a_sentence_with_its_times_however_the_samples_are_cut()
    {
        short[] stream = [.. Sample("small-talk"), .. Sample("lights-on"), .. Hiss(1), .. Sample("lights-on")];
        IReadOnlyList<RecognizedWord> words = NewRecognizer().PushAll(Sample("lights-on")).Words;
        double before = Sample("small-talk").Length / (double)Rate;

        List<(WakeDetection Detection, double At)> heard = Spot(stream, 160);

        Assert.Equal(["kitchen lights", "kitchen lights"], heard.Select(x => x.Detection.Text));
        Assert.Equal(before + words[^2].Start, heard[0].Detection.Start, 0.1);
        Assert.Equal(before + words[^1].End, heard[0].Detection.End, 0.1);
        Assert.InRange(heard[0].At - heard[0].Detection.End, 0, 0.4);
        Assert.Equal(heard.Select(x => x.Detection), Spot(stream, 5001).Select(x => x.Detection));
    }

    [Fact]
    public void Minutes_of_talk_wake_nothing_and_allocate_nothing()
    {
        short[] talk = Trimmed("small-talk");
        var spotter = new WakeSpotter(Model.English, Phrases);
        bool woke = spotter.TryListen(talk, out _, out _);

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 40; i++)
        {
            woke |= spotter.TryListen(talk, out _, out _);
        }

        Assert.Equal((false, 0), (woke, GC.GetAllocatedBytesForCurrentThread() - before));
    }

    [Theory]
    [InlineData("computer", "commuter")]
    [InlineData("alexa", "alexander")]
    public void A_near_phrase_does_not_wake_it(string phrase, string near)
    {
        Assert.Single(Spot([.. Say(phrase), .. Hiss(0.5)], 4096, phrase));
        Assert.Empty(Spot([.. Say(near), .. Hiss(0.5)], 4096, phrase));
    }

    [Theory]
    [InlineData("hello penguin turn on the kitchen lights", "")]
    [InlineData("hello penguin", "turn on the kitchen lights")]
    public void A_command_counts_after_the_phrase_in_one_breath_or_two(string first, string second)
    {
        Recognizer recognizer = NewRecognizer(new() { WakePhrases = [Phrases[1]] });
        var woke = new List<string>();
        recognizer.Woke += (_, detection) => woke.Add(detection.Text);
        short[] unasked = [.. Sample("dim-hall"), .. Hiss(1.5)];

        var heard =
            recognizer.ListenTo([.. unasked, .. Say(first), .. Hiss(1), .. Say(second), .. Hiss(1.5), .. unasked]);

        Assert.Equal([LightsOn], heard.Select(x => x.Result.Text));
        Assert.Equal(["Hello, Penguin!"], woke);
        Assert.False(recognizer.IsAwake);
    }

    [Theory]
    [InlineData("jarvis")]
    [InlineData("hello penguin")]
    public void The_last_sound_of_a_phrase_is_no_extra_speech_before_the_command(string phrase)
    {
        Recognizer recognizer = NewRecognizer(new() { WakePhrases = [new(phrase)] });

        var heard = recognizer.ListenTo([.. Hiss(1), .. Say($"{phrase} what time is it"), .. Hiss(1.5)]);

        Assert.InRange(Assert.Single(heard).Result.Confidence, 0.6, 1);
    }

    [Theory]
    [InlineData(7, 1)]
    [InlineData(1, 0.15)]
    public void A_late_command_or_a_much_fainter_voice_does_not_count(double pauseSeconds, double gain)
    {
        Recognizer recognizer = NewRecognizer(new() { WakePhrases = [Phrases[1]] });
        short[] command = Map(Say(LightsOn), x => x * gain);

        var heard = recognizer.ListenTo([.. Say("hello penguin"), .. Hiss(pauseSeconds), .. command, .. Hiss(1.5)]);

        Assert.DoesNotContain(heard, x => x.Result.Accepted);
    }

    [Fact]
    public void Under_a_button_the_phrase_may_be_said_or_not()
    {
        Recognizer recognizer = NewRecognizer(new() { WakePhrases = [Phrases[1]] });

        Assert.Equal(LightsOn, recognizer.PushAll(Say($"hello penguin, {LightsOn}")).Text);
        Assert.Equal(LightsOn, recognizer.PushAll(Sample("lights-on")).Text);
    }

    [Theory]
    [InlineData("", 0.5, "1 to 8 words")]
    [InlineData("hello", 1.5, "sensitivity")]
    [InlineData("客厅", 0.5, "no pronunciation")]
    public void A_phrase_that_cannot_be_listened_for_is_named(string text, double sensitivity, string cause)
    {
        HarkException refusal =
            Assert.Throws<HarkException>(() => new WakeSpotter(Model.English, [new(text, sensitivity)]));

        Assert.StartsWith($"the wake phrase \"{text}\"", refusal.Cause);
        Assert.Contains(cause, refusal.Cause);
    }

    [Theory]
    [InlineData("hello penguin")]
    [InlineData("go", WakeCheck.TooShort, WakeCheck.Common)]
    [InlineData("something", WakeCheck.Common)]
    [InlineData("kitchen light", WakeCheck.NearCommand)]
    [InlineData("hey zorblaxian", "guessed-pronunciation")]
    public void The_check_says_what_is_wrong_with_a_phrase(string text, params string[] kinds) =>
        Assert.Equal(kinds, new WakeCheck(Model.English, Home).Run(new(text)).Select(finding => finding.Kind));

    private static List<(WakeDetection Detection, double At)> Spot(short[] samples, int chunk, string? phrase = null)
    {
        var spotter = new WakeSpotter(Model.English, phrase is null ? Phrases : [new(phrase)]);
        var heard = new List<(WakeDetection, double)>();
        for (int at = 0, consumed; at < samples.Length; at += consumed)
        {
            if (spotter.TryListen(
                samples.AsSpan(at, Math.Min(chunk, samples.Length - at)), out consumed, out var detection))
            {
                heard.Add((detection, (at + consumed) / (double)Rate));
            }
        }

        return spotter.Finish() is { } last ? [.. heard, (last, samples.Length / (double)Rate)] : heard;
    }
}
