using Hark.Devices.Alsa;
using Hark.Devices.Capture;
using Hark.Devices.Listening;
using Hark.IO.Audio;

namespace Hark.Devices.Tests;

public class CaptureTests
{
    [Fact]
    public void The_ring_delivers_every_sample_and_event_in_order_however_full_it_gets()
    {
        var ring = new AudioRing();
        float[] all = [.. Enumerable.Range(0, 1_000_000).Select(i => (float)i)];
        new Thread(() =>
        {
            foreach (float[] chunk in all.Chunk(99_999))
            {
                ring.Write(chunk, CancellationToken.None);
                ring.Mark(StreamEvent.Press);
            }

            ring.Mark(StreamEvent.End);
        }).Start();

        (List<float> samples, List<long> presses) = Drain(ring, StreamEvent.Press);

        Assert.True(all.SequenceEqual(samples));
        Assert.Equal([.. Enumerable.Range(1, 10).Select(i => i * 99_999L), 1_000_000], presses);
    }

    [Fact]
    public void An_overrun_and_a_lost_device_are_counted_marked_and_survived()
    {
        var (ring, log) = (new AudioRing(), new Recorder());
        var sources = new Queue<string?>(["..o.x", null, null, ".."]);
        using AudioCapture microphone = new AudioCapture(
            () => new Scripted(sources.Dequeue() ?? throw new HarkException(null, "absent.")), ring, log).Start();

        (List<float> samples, List<long> gaps) = Drain(ring, StreamEvent.Gap);

        Assert.Equal((600, 1, 1), (samples.Count, microphone.Overruns, microphone.Losses));
        Assert.Equal([200, 400], gaps);
        Assert.Equal(["audio w", "unplugg", "absent."], log.Warnings.Select(warning => warning[..7]));
    }

    [Theory]
    [InlineData("hw:1,0", "hw:Headset,0")]
    [InlineData("plughw:1", "plughw:Headset")]
    [InlineData("hw:DEV=1,CARD=1", "hw:DEV=1,CARD=Headset")]
    [InlineData("hw:2,0", "hw:2,0")]
    [InlineData("default", "default")]
    [InlineData("1", "1")]
    public void A_card_is_reopened_by_its_id_since_its_number_may_change(string name, string expected)
    {
        using var cards = new Scratch();
        cards.Write("card1/id", "Headset\n");

        Assert.Equal(expected, AlsaInputs.WithCardId(name, cards.Folder));
    }

    [Theory]
    [InlineData(0, 500, LevelMeter.SilentWarning)]
    [InlineData(40000, 0, LevelMeter.ClippingWarning)]
    [InlineData(20, 0, null)]
    [InlineData(30000, 0, null)]
    public void A_dead_or_clipping_microphone_gets_one_warning(float amplitude, float offset, string? expected)
    {
        var warnings = new List<string>();
        var meter = new LevelMeter(warnings.Add);
        foreach (int[] block in Enumerable.Range(0, 160000).Chunk(320))
        {
            meter.Add([.. block.Select(i => Math.Clamp(offset + (amplitude * MathF.Sin(i)), -32768, 32767))], 16000);
        }

        Assert.Equal(expected, warnings.SingleOrDefault());
        Assert.Equal(Math.Clamp(1 + (Math.Log10(amplitude / 32768) / 3), 0, 1), meter.Level, 0.01);
    }

    private static (List<float> Samples, List<long> Places) Drain(AudioRing ring, StreamEvent wanted)
    {
        (List<float> samples, List<long> places) = ([], []);
        float[] block = new float[777];
        for (StreamEvent happened = default; happened != StreamEvent.End;)
        {
            samples.AddRange(block.AsSpan(0, ring.Read(block, Wait.Patience, out happened)));
            places.AddRange(happened == wanted ? [ring.Position] : []);
        }

        return (samples, places);
    }

    /// <summary>Each letter is one read of 100 samples: "o" after an overrun, and "x" a failure.</summary>
    private sealed class Scripted(string script) : IAudioSource
    {
        private int _step;

        public string Name => "script";

        public PcmFormat Format { get; } = new(16000);

        public int Read(Span<float> samples, bool promptly, out bool overran)
        {
            char step = script.ElementAtOrDefault(_step++);
            overran = step == 'o';
            return step == 'x' ? throw new HarkException(null, "unplugged.") : step == 0 ? 0 : 100;
        }

        public void Dispose()
        {
        }
    }
}
