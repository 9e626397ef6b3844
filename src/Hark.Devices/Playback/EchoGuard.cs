using Hark.Devices.Capture;

namespace Hark.Devices.Playback;

/// <summary>
/// Keeps Hark's own sounds out of what it hears. A chime's notes are filtered out, so the user may speak through it.
/// Any other sound is left out, with all the audio of its time. For the ring's reading thread.
/// </summary>
internal sealed class EchoGuard(AudioRing ring)
{
    // Several notches on each note make a stop band as wide as the note's own spectrum.
    private const int NotchesPerNote = 4;
    private const double NotchHertz = 160;

    // A speaker that hangs must not leave Hark deaf.
    private const int MostSamples = (Sound.MaxSeconds + 2) * AudioRing.SampleRate;

    private readonly Notch[] _notches =
    [
        .. Enumerable.Repeat(new Notch(Sound.LowNote), NotchesPerNote),
        .. Enumerable.Repeat(new Notch(Sound.HighNote), NotchesPerNote),
    ];

    /// <summary>Audio is being left out.</summary>
    public bool IsDeaf => Playing == StreamEvent.SoundStart;

    private StreamEvent Playing =>
        ring.Position - ring.Playing.Since < MostSamples ? ring.Playing.Kind : StreamEvent.None;

    /// <summary>Takes any chime out of the samples that were just read.</summary>
    public void Filter(Span<float> samples)
    {
        foreach (ref Notch notch in _notches.AsSpan())
        {
            notch.Filter(Playing == StreamEvent.ChimeStart ? samples : []);
        }
    }

    /// <summary>A biquad with its zeros on the note, and its poles just inside them.</summary>
    private struct Notch(double hertz)
    {
        private const double Radius = 1 - (Math.PI * NotchHertz / AudioRing.SampleRate);

        private readonly double _twiceCosine = 2 * double.CosPi(2 * hertz / AudioRing.SampleRate);
        private double _last, _beforeLast;

        public void Filter(Span<float> samples)
        {
            foreach (ref float sample in samples)
            {
                double state = sample + (Radius * ((_twiceCosine * _last) - (Radius * _beforeLast)));
                sample = (float)(Radius * (state - (_twiceCosine * _last) + _beforeLast));
                (_last, _beforeLast) = (state, _last);
            }
        }
    }
}
