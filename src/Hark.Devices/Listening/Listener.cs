using Hark.Devices.Capture;
using Hark.Devices.Playback;

namespace Hark.Devices.Listening;

/// <summary>
/// The listening loop: it turns a ring's samples and events into results. A held button always marks an utterance.
/// Between presses the audio is dropped, or, when <c>handsFree</c> is set, searched for utterances, which must then
/// follow the recognizer's wake phrases, or pass <c>gate</c>, if there are any. Times count from the ring's start.
/// </summary>
internal sealed class Listener(
    AudioRing ring, Recognizer recognizer, bool handsFree, WakeGate? gate, IListenerObserver observer)
{
    private const int BlockSamples = 2048;
    private const int SamplesBetweenPartials = AudioRing.SampleRate / 5;

    // Speech that goes straight on from a wake phrase shows within this time.
    private const int SamplesToPause = AudioRing.SampleRate * 3 / 10;

    // A word this soon after audio was left out may have begun before, and a rejection this soon may be of an echo.
    private const double CutWordSeconds = 0.05, EchoSeconds = 1.5;

    private static readonly TimeSpan LongestSleep = TimeSpan.FromMilliseconds(200);
    private static readonly RecognitionResult Spoiled = new() { Reason = RejectionReason.NoMatch };

    private readonly float[] _block = new float[BlockSamples];
    private readonly EchoGuard _echo = new(ring);
    private long _origin = ring.Position;
    private long _nextPartial;
    private long _deafUntil = long.MinValue / 2;
    private long? _pausedAt;
    private EventHandler<WakeDetection>? _onWoke;
    private string _partial = "";
    private bool _listening;

    // After a reload, the listener before this one may have taken the start of an utterance with it.
    private bool _held = ring.IsHeld, _heldAcrossGap = ring.IsHeld;

    /// <summary>Rises several times a second, with or without audio, unless the loop is stuck.</summary>
    public long Turns { get; private set; }

    /// <summary>Listens until the audio ends or <paramref name="stop"/> is set.</summary>
    public void Run(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested && Turn(stop))
        {
        }

        End();
    }

    /// <summary>Takes the next block or event, waiting briefly for one. False when the audio has ended.</summary>
    public bool Turn(CancellationToken stop)
    {
        Span<float> samples = _block.AsSpan(0, ring.Read(_block, LongestSleep, out StreamEvent happened));
        if (_echo.IsDeaf)
        {
            // The recognizer's clock stands still meanwhile.
            (_origin, _deafUntil) = (_origin + samples.Length, ring.Position);
        }
        else
        {
            _echo.Filter(samples);
            Hear(samples, stop);
        }

        Handle(happened);
        ShowProgress();
        Turns++;
        return happened != StreamEvent.End;
    }

    /// <summary>Tells the observer that nothing is being heard any more.</summary>
    public void End()
    {
        ShowPartial("");
        ShowListening(false);
    }

    private void Hear(ReadOnlySpan<float> samples, CancellationToken stop)
    {
        if (_held)
        {
            recognizer.Hear(samples);
        }
        else if (handsFree)
        {
            recognizer.Woke += _onWoke ??= OnWoke;
            while (!stop.IsCancellationRequested && recognizer.TryHear(samples, out int consumed, out var result))
            {
                samples = samples[consumed..];
                ReportUnprompted(result);
            }

            recognizer.Woke -= _onWoke;
            gate?.Advance(ring.Position, recognizer.InSpeech);
        }
    }

    private void OnWoke(object? sender, WakeDetection detection)
    {
        _pausedAt = ring.Position + SamplesToPause;
        observer.OnWoke();
    }

    private void Handle(StreamEvent happened)
    {
        switch (happened)
        {
            case StreamEvent.Press:
                ring.Rewind();
                recognizer.Finish();
                (_held, _heldAcrossGap) = (true, false);
                break;
            case StreamEvent.Gap when _held:
                // With words missing, "do not open" might be heard as "open".
                _heldAcrossGap = true;
                return;
            case StreamEvent.Release or StreamEvent.End when _held:
                RecognitionResult result = recognizer.Finish();
                _held = false;
                Report(_heldAcrossGap ? Spoiled : gate?.Strip(result) ?? result);
                break;
            case StreamEvent.End when handsFree:
                ReportUnprompted(recognizer.Finish());
                break;
            case StreamEvent.Gap or StreamEvent.Cancel:
                // Unlike a reset, this keeps what was learned about the microphone.
                recognizer.Finish();
                _held = false;
                break;
            default:
                return;
        }

        _origin = ring.Position;
        gate?.Close();
    }

    private void ReportUnprompted(RecognitionResult result)
    {
        // Answering an echo with the sound for a rejection would never end.
        if (result.Reason == RejectionReason.NoSpeech ||
            (!result.Accepted && ring.Position - _deafUntil < EchoSeconds * AudioRing.SampleRate))
        {
            return;
        }

        bool wasOpen = gate?.IsOpen is true;
        if ((gate is null ? result : gate.Pass(result, ring.Position, observer.OnWoke)) is { } passed)
        {
            Report(passed);
        }
        else if (!wasOpen && gate!.IsOpen)
        {
            observer.OnAwaitingCommand();
        }
    }

    private void Report(RecognitionResult result)
    {
        double shift = (double)_origin / AudioRing.SampleRate;
        double safeFrom = ((double)_deafUntil / AudioRing.SampleRate) + CutWordSeconds;
        result = result.Words is [var first, ..] && first.Start + shift < safeFrom ? Spoiled : result;
        ShowPartial("");
        ShowListening(false);
        observer.OnResult(result with
        {
            Words = [.. result.Words.Select(word => word with { Start = word.Start + shift, End = word.End + shift })],
        });
    }

    private void ShowProgress()
    {
        if (ring.Position >= _pausedAt)
        {
            _pausedAt = null;
            if (recognizer is { IsAwake: true, InSpeech: false })
            {
                observer.OnAwaitingCommand();
            }
        }

        bool spots = recognizer.Options.WakePhrases.Count > 0;
        ShowListening(_held || (gate?.IsOpen ?? (spots ? recognizer.IsAwake : handsFree && recognizer.InSpeech)));
        if (!_listening || !observer.WantsPartials)
        {
            ShowPartial("");
        }
        else if (ring.Position >= _nextPartial)
        {
            _nextPartial = ring.Position + SamplesBetweenPartials;
            ShowPartial(recognizer.Partial());
        }
    }

    private void ShowPartial(string text)
    {
        if (text != _partial)
        {
            observer.OnPartial(_partial = text);
        }
    }

    private void ShowListening(bool listening)
    {
        if (listening != _listening)
        {
            observer.OnListening(_listening = listening);
        }
    }
}
