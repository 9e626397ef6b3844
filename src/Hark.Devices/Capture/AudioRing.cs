namespace Hark.Devices.Capture;

/// <summary>
/// Carries samples from the capture thread to the listening thread, with events from any thread at their exact places
/// among them. However late the reader is, a button's press and release thus enclose the right audio.
/// </summary>
internal sealed class AudioRing
{
    public const int SampleRate = 16000;

    /// <summary>How far <see cref="Rewind"/> goes back: people begin to speak as their finger moves.</summary>
    public const int HistorySamples = SampleRate * 300 / 1000;

    private const int Capacity = 4 * SampleRate;

    // Waking a thread costs more than decoding silence, so the reader sleeps until this much has gathered.
    private const int BatchSamples = SampleRate * 120 / 1000;

    private readonly object _gate = new();
    private readonly float[] _samples = new float[Capacity];
    private readonly Queue<(long Position, StreamEvent Event)> _events = new(16);
    private long _written;
    private long _oldestKept;

    /// <summary>The number of the next sample to be read. For the reading thread.</summary>
    public long Position { get; private set; }

    /// <summary>Whether the talk button is down at <see cref="Position"/>.</summary>
    public bool IsHeld { get; private set; }

    /// <summary>Which sound of Hark's own began or ended last before <see cref="Position"/>, and where.</summary>
    public (StreamEvent Kind, long Since) Playing { get; private set; }

    /// <summary>Waits while the ring is full, so that a pipe is paced and a device reports its own overrun.</summary>
    public void Write(ReadOnlySpan<float> samples, CancellationToken stop)
    {
        lock (_gate)
        {
            while (!samples.IsEmpty && !stop.IsCancellationRequested)
            {
                int at = (int)(_written % Capacity);
                int count = Math.Min(samples.Length, Math.Min(Capacity - at, Capacity - (int)(_written - _oldestKept)));
                samples[..count].CopyTo(_samples.AsSpan(at));
                samples = samples[count..];
                _written += count;
                if (_written - Position >= BatchSamples)
                {
                    Monitor.PulseAll(_gate);
                }

                if (count == 0)
                {
                    Monitor.Wait(_gate, millisecondsTimeout: 100);
                }
            }
        }
    }

    /// <summary>Places an event after the newest sample, and wakes the reader.</summary>
    public void Mark(StreamEvent happened)
    {
        lock (_gate)
        {
            _events.Enqueue((_written, happened));
            Monitor.PulseAll(_gate);
        }
    }

    /// <summary>
    /// Takes either the samples up to the next event, or that event, or after <paramref name="wait"/> nothing.
    /// </summary>
    public int Read(Span<float> samples, TimeSpan wait, out StreamEvent happened)
    {
        lock (_gate)
        {
            if (_events.Count == 0 && _written - Position < BatchSamples)
            {
                Monitor.Wait(_gate, wait);
            }

            long end = _events.TryPeek(out (long Position, StreamEvent Event) next) ? next.Position : _written;
            happened = _events.Count > 0 && end == Position ? _events.Dequeue().Event : StreamEvent.None;
            int count = (int)Math.Min(end - Position, samples.Length);
            int at = (int)(Position % Capacity);
            int beforeWrap = Math.Min(count, Capacity - at);
            _samples.AsSpan(at, beforeWrap).CopyTo(samples);
            _samples.AsSpan(0, count - beforeWrap).CopyTo(samples[beforeWrap..]);
            Position += count;
            if (happened is StreamEvent.ChimeStart or StreamEvent.SoundStart or StreamEvent.SoundEnd)
            {
                Playing = (happened, Position);
            }
            else if (happened is not (StreamEvent.None or StreamEvent.Gap))
            {
                IsHeld = happened == StreamEvent.Press;
            }

            // Rewinding must not reach into an earlier utterance, or across missing audio.
            _oldestKept = happened is StreamEvent.None or StreamEvent.Press
                ? Math.Max(_oldestKept, Position - HistorySamples)
                : Position;
            Monitor.PulseAll(_gate);
            return count;
        }
    }

    /// <summary>Steps back, so that the latest audio is read again.</summary>
    public void Rewind()
    {
        lock (_gate)
        {
            Position = _oldestKept;
        }
    }
}
