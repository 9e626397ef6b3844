using Hark.Devices.Capture;
using Hark.Devices.Listening;
using Hark.Devices.Pins;
using Hark.IO.Audio;
using Microsoft.Extensions.Time.Testing;

namespace Hark.Devices.Tests;

public class ListenerTests
{
    private static readonly Grammar Home = Grammar.Load(Sounds.GrammarPath);

    private readonly AudioRing _ring = new();
    private readonly FakeTimeProvider _time = new();

    [Fact]
    public void A_bouncing_button_gives_one_utterance_and_a_press_in_silence_gives_no_speech()
    {
        var pins = new FakePins();
        using var board = new Board(() => pins);
        using var button = new PinButton(board, 17, new TalkButton(_ring.Mark), _time);
        float[] speech = Sounds.LightsOn;

        Recorder heard = Listen(handsFree: false, () =>
        {
            Play(Sounds.Dim, Sounds.Quiet(1));
            Bounce(true, false, true, false, true);
            Play(speech[..16000]);
            Bounce(false, true);
            Play(speech[16000..]);
            Bounce(false, true, false, true, false);
            Bounce(true, false);
            Bounce(true, false, true);
            Play(Sounds.Quiet(1));
            Bounce(false);
        });

        Assert.Equal([Sounds.LightsOnText, "NoSpeech"], heard.Heard);

        void Bounce(params bool[] levels)
        {
            foreach (bool closed in levels)
            {
                pins.Switch(17, closed);
                _time.Advance(TimeSpan.FromMilliseconds(8));
            }

            _time.Advance(PinButton.SettleTime);
        }
    }

    [Fact]
    public void Speech_just_before_the_press_is_kept_and_timed_from_the_start_of_the_stream()
    {
        double start =
            new Recognizer(Model.English, Home).Recognize(Needs.Repository("samples/dim-hall.wav")).Words[0].Start;
        int late = (int)((start + 0.2) * 16000);

        Recorder heard = Listen(handsFree: false, () =>
        {
            Play(Sounds.Quiet(5), Sounds.Dim[..late]);
            _ring.Mark(StreamEvent.Press);
            Play(Sounds.Dim[late..]);
            _ring.Mark(StreamEvent.Release);
        });

        Assert.Equal([Sounds.DimText], heard.Heard);
        Assert.Equal(5 + start, heard.Results[0].Words[0].Start, 0.06);
    }

    [Theory]
    [InlineData(true, "NoMatch")]
    [InlineData(false, null)]
    public void Lost_audio_or_a_vanished_holder_never_gives_a_command(bool gap, string? expected)
    {
        Recorder heard = Listen(handsFree: false, () =>
        {
            _ring.Mark(StreamEvent.Press);
            Play(Sounds.LightsOn);
            _ring.Mark(gap ? StreamEvent.Gap : StreamEvent.Cancel);
            _ring.Mark(StreamEvent.Release);
        });

        Assert.Equal(expected, heard.Heard.SingleOrDefault());
    }

    [Fact]
    public void A_key_talks_when_tapped_twice_or_when_held()
    {
        using var key = new KeyButton(new TalkButton(_ring.Mark), _time);

        Recorder heard = Listen(handsFree: false, () =>
        {
            Stroke(2000);
            Play(Sounds.LightsOn);
            Stroke(2000);
            Stroke(500);
            foreach (float[] part in Sounds.Dim.Chunk(640))
            {
                Play(part);
                Stroke(40);
            }

            _time.Advance(TimeSpan.FromSeconds(1));
            Play(Sounds.LightsOn);
        });

        Assert.Equal([Sounds.LightsOnText, Sounds.DimText], heard.Heard);

        void Stroke(int thenMilliseconds)
        {
            key.Stroke();
            _time.Advance(TimeSpan.FromMilliseconds(thenMilliseconds));
        }
    }

    [Fact]
    public void Hands_free_listening_finds_each_command_and_shows_partial_text()
    {
        Recorder heard =
            Listen(handsFree: true, () => Play(Sounds.Quiet(2), Sounds.LightsOn, Sounds.Quiet(2), Sounds.Dim));

        Assert.Equal([Sounds.LightsOnText, Sounds.DimText], heard.Heard);
        Assert.Contains(heard.Partials, partial => partial.StartsWith("turn on", StringComparison.Ordinal));
    }

    [Fact]
    public void Only_commands_after_the_wake_phrase_count_and_they_come_without_it()
    {
        (float[] wake, float[] pause) = (Sounds.Say("hey computer"), Sounds.Quiet(2));

        Recorder heard = Listen(
            handsFree: true,
            () => Play(
                pause, Sounds.LightsOn, pause,
                wake, pause, Sounds.Dim, pause, Sounds.LightsOn, pause,
                wake, Sounds.Quiet(WakeGate.OpenSeconds + 2), Sounds.LightsOn, pause,
                Sounds.Say("hey computer what time is it"), pause),
            new WakeGate(Home, "Hey, computer!"));

        Assert.Equal([Sounds.DimText, "what time is it"], heard.Heard);
        Assert.Equal(("time", "what"), (heard.Results[1].Intent, heard.Results[1].Words[0].Word));
    }

    [Fact]
    public void The_audio_path_allocates_nothing_per_frame()
    {
        var (source, log) = (new Hiss(seconds: 600), new Recorder());
        var listener = new Listener(_ring, new Recognizer(Model.English, Home), handsFree: true, null, log);
        using AudioCapture microphone = new AudioCapture(() => source, _ring, log).Start();

        long before = GC.GetAllocatedBytesForCurrentThread();
        listener.Run(CancellationToken.None);

        // The runtime makes a few objects at the first wait. One for each block read would come to 100 KB.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before + source.AllocatedByItsThread, 0, 16_000);
    }

    [Fact]
    public void The_LED_is_steady_while_listening_and_blinks_once_or_three_times()
    {
        var pins = new FakePins();
        using var board = new Board(() => pins);
        using var led = new StatusLed(board, 27, _time, new Recorder());

        Assert.Equal("1", Watch(() => led.ShowListening(true)));
        Assert.Equal("0", Watch(() => led.ShowListening(false)));
        Assert.Equal("001111111100", Watch(() => led.ShowResult(accepted: true)));
        Assert.Equal("001010100", Watch(() => led.ShowResult(accepted: false)));

        string Watch(Action action)
        {
            int before = pins.History(27).Length;
            action();
            for (int step = 0; step < 20; step++)
            {
                _time.Advance(TimeSpan.FromMilliseconds(100));
            }

            return pins.History(27)[before..];
        }
    }

    private void Play(params float[][] sounds) =>
        Array.ForEach(sounds, sound => _ring.Write(sound, CancellationToken.None));

    private Recorder Listen(bool handsFree, Action script, WakeGate? wake = null)
    {
        var heard = new Recorder { WantsPartials = true };
        var listener =
            new Listener(_ring, new Recognizer(Model.English, wake?.Grammar ?? Home), handsFree, wake, heard);
        var thread = new Thread(() => listener.Run(CancellationToken.None)) { IsBackground = true };
        thread.Start();
        script();
        _ring.Mark(StreamEvent.End);
        Assert.True(thread.Join(Wait.Patience));
        return heard;
    }

    /// <summary>A quiet room at 48 kHz.</summary>
    private sealed class Hiss(int seconds) : IAudioSource
    {
        private readonly float[] _period = Sounds.Quiet(0.06);
        private int _reads;
        private long _first;

        public long AllocatedByItsThread { get; private set; }

        public string Name => "hiss";

        public PcmFormat Format { get; } = new(48000);

        public int Read(Span<float> samples, bool promptly, out bool overran)
        {
            overran = false;
            _first = _reads == 10 ? GC.GetAllocatedBytesForCurrentThread() : _first;
            AllocatedByItsThread = GC.GetAllocatedBytesForCurrentThread() - _first;
            _period.CopyTo(samples);
            return _reads++ < seconds * 50 ? _period.Length : 0;
        }

        public void Dispose()
        {
        }
    }
}
