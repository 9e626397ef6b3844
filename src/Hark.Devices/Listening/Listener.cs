using Hark.Devices.Capture;
using Hark.Devices.Playback;

namespace Hark.Devices.Listening;

/// <summary>
/// The listening loop: it turns a ring's samples and events into results. A held button always marks an utterance.
/// Between presses the audio is dropped, or, when <c>handsFree</c> is set, searched for utterances, which must then
/// pass <c>wake</c> if there is one. Times count from the start of the ring's audio.
/// </summary>
internal sealed class Listener(
    AudioRing ring, Recognizer recognizer, bool handsFree, WakeGate? wake, IListenerObserver observer)
{
    private const int BlockSamples = 2048;
    private const int SamplesBetweenPartials = AudioRing.SampleRate / 5;

    // A word this soon after audio was left out may have begun before, and a rejection this soon may be of an echo.
    private const double CutWordSeconds = 0.05, EchoSeconds = 1.5;

    private static readonly TimeSpan LongestSleep = TimeSpan.FromMilliseconds(200);
    private static readonly RecognitionResult Spoiled = new() { Reason = RejectionReason.NoMatch };

    private readonly float[] _block = new float[BlockSamples];
    private readonly EchoGuard _echo = new(ring);
    private long _origin = ring.Position;
    private long _nextPartial;
    private long _deafUntil = long.MinValue / 2;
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
            SkipOwnSound();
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

    private void SkipOwnSound()
    {
        _heldAcrossGap |= _held && recognizer.InSpeech;
        recognizer.Finish();
        _origin = _deafUntil = ring.Position;
    }

    private void Hear(ReadOnlySpan<float> samples, CancellationToken stop)
    {
        if (_held)
        {
            recognizer.Hear(samples);
        }
        else if (handsFree)
        {
            while (!stop.IsCancellationRequested && recognizer.TryHear(samples, out int consumed, out var result))
            {
                samples = samples[consumed..];
                ReportUnprompted(result);
            }

            wake?.Advance(ring.Position, recognizer.InSpeech);
        }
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
                Report(_heldAcrossGap ? Spoiled : wake?.Strip(result) ?? result);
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
        wake?.Close();
    }

    private void ReportUnprompted(RecognitionResult result)
    {
        // Answering an echo with the sound for a rejection would never end.
        if (result.Reason == RejectionReason.NoSpeech ||
            (!result.Accepted && ring.Position - _deafUntil < EchoSeconds * AudioRing.SampleRate))
        {
            return;
        }

        bool wasOpen = wake?.IsOpen is true;
        if ((wake is null ? result : wake.Pass(result, ring.Position)) is { } passed)
        {
            Report(passed);
        }
        else if (!wasOpen && wake!.IsOpen)
        {
            observer.OnAwaitingCommand();
        }
    }

    private void Report(RecognitionResult result)
    {
        double shift = (double)_origin / AudioRing.SampleRate;
        result = _origin == _deafUntil && result.Words is [{ Start: < CutWordSeconds }, ..] ? Spoiled : result;
        ShowPartial("");
        ShowListening(false);
        observer.OnResult(result with
        {
            Words = [.. result.Words.Select(word => word with { Start = word.Start + shift, End = word.End + shift })],
        });
    }

    private void ShowProgress()
    {
        ShowListening(_held || (wake?.IsOpen ?? (handsFree && recognizer.InSpeech)));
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
