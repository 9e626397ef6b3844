using static Hark.Tests.Recognition.Speech;

namespace Hark.Tests.Recognition;

public class EndpointingTests
{
    [Theory]
    [InlineData("lights-on", LightsOn, 0.4)]
    [InlineData("dim-hall", DimHall, 0.95)]
    public void The_result_comes_sooner_when_the_command_cannot_go_on(string sample, string text, double mostSeconds)
    {
        // The network hears frames in batches, so the delay depends on where in one the speech ends.
        double[] delays = [.. Enumerable.Range(0, 8).Select(offset =>
        {
            (RecognitionResult result, double at) =
                Assert.Single(NewRecognizer().ListenTo([.. Hiss(1 + (offset / 100.0)), .. Sample(sample), .. Hiss(2)]));
            Assert.Equal(text, result.Text);
            return at - result.Words[^1].End;
        })];

        Assert.InRange(delays.Order().ElementAt(4), mostSeconds - 0.3, mostSeconds);
    }

    [Theory]
    [InlineData("turn on the kitchen lights", 4)]
    [InlineData("turn on the kitchen [lights]", 4)]
    [InlineData("turn on the kitchen lights", 2)]
    public void It_waits_through_a_pause_of_600_ms_in_a_command(string rule, int wordsBefore)
    {
        short[] samples = Sample("lights-on");
        int cut = (int)(NewRecognizer().PushAll(samples).Words[wordsBefore].Start * Rate);
        var recognizer = new Recognizer(Model.English, Grammar.Parse($"#JSGF V1.0; grammar g; public <a> = {rule};"));

        var heard = recognizer.ListenTo([.. samples[..cut], .. Hiss(0.6), .. samples[cut..], .. Hiss(2)]);

        Assert.Equal(LightsOn, Assert.Single(heard).Result.Text);
    }

    [Fact]
    public void Chunking_and_partial_results_never_change_what_is_found()
    {
        short[] stream =
            [.. Sample("blinds"), .. Hiss(0.5), .. Sample("small-talk"), .. Hiss(1), .. Sample("dim-hall"), .. Hiss(2)];
        string[] expected = [.. NewRecognizer().ListenTo(stream, stream.Length).Select(x => x.Result.Whole())];
        Recognizer watched = NewRecognizer();

        string[] withPartials =
        [
            .. stream.Chunk(1000)
                .SelectMany(some => (watched.ListenTo(some), watched.Partial()).Item1)
                .Select(x => x.Result.Whole()),
        ];

        Assert.Equal(3, expected.Length);
        Assert.Equal(expected, withPartials);
        Assert.All(
            [1, 333, 4096],
            chunk => Assert.Equal(expected, NewRecognizer().ListenTo(stream, chunk).Select(x => x.Result.Whole())));
    }

    [Fact]
    public void It_recovers_from_endless_chatter()
    {
        short[] chatter = [.. Enumerable.Repeat(Trimmed("small-talk"), 20).SelectMany(x => x)];

        var heard = NewRecognizer(new() { MaxSeconds = 8 })
            .ListenTo([.. chatter, .. Hiss(0.7), .. Sample("lights-on"), .. Hiss(1)]);

        Assert.Contains(heard, x => x.Result.Reason == RejectionReason.TooLong);
        Assert.Equal([LightsOn], heard.Where(x => x.Result.Accepted).Select(x => x.Result.Text));
    }

    [Fact]
    public void After_an_hour_times_are_right_and_waiting_has_allocated_nothing()
    {
        Recognizer recognizer = NewRecognizer();
        short[] command = [.. Hiss(1), .. Sample("lights-on"), .. Hiss(1)], minute = Hiss(60);
        double first = Assert.Single(recognizer.ListenTo(command)).Result.Words[0].Start;

        long before = GC.GetAllocatedBytesForCurrentThread();
        bool woke = false;
        for (int i = 0; i < 60; i++)
        {
            woke |= recognizer.TryListen(minute, out _, out _);
        }

        Assert.Equal((false, 0), (woke, GC.GetAllocatedBytesForCurrentThread() - before));
        Assert.Equal(
            first + 3600 + (command.Length / (double)Rate),
            Assert.Single(recognizer.ListenTo(command)).Result.Words[0].Start,
            0.03);
    }
}
