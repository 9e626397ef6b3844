using System.Numerics.Tensors;

namespace Hark.Core.Signal;

/// <summary>
/// Puts faint noise before an input that opens on the rise of a word. A closely cut recording, or a button pressed
/// late, has lost the weak start of that word, whose first phone then needs some frames to be heard in. Other inputs
/// get none, because talk that rises out of quiet passes for the speaker's. Never allocates.
/// </summary>
internal sealed class PreRoll(int sampleRate)
{
    public const double Seconds = 0.08;

    // The opening is held back, and its loudest window is compared with its very edge.
    private const double OpeningSeconds = 0.2, WindowSeconds = 0.02, EdgeSeconds = 0.005;

    // Against the amplitude of the edge: that of a window which makes a rise, and the noise's peak.
    private const float Rise = 2.5f, Level = 0.05f;

    // Room for the noise, and then the opening.
    private readonly float[] _samples = new float[(int)Math.Round((Seconds + OpeningSeconds) * sampleRate)];
    private readonly int _noiseLength = (int)Math.Round(Seconds * sampleRate);
    private readonly int _window = (int)(WindowSeconds * sampleRate), _edge = (int)(EdgeSeconds * sampleRate);
    private int _held, _next;
    private bool _isReleased;

    /// <summary>Whether this input got the noise.</summary>
    public bool HasNoise { get; private set; }

    /// <summary>What goes before the rest of the input. It is empty while the opening is held.</summary>
    public ReadOnlySpan<float> Ready => _isReleased ? _samples.AsSpan(_next..(_noiseLength + _held)) : [];

    /// <summary>Takes what is still missing of the opening off the front of some samples.</summary>
    public void Hold(ref ReadOnlySpan<float> samples)
    {
        Span<float> room = _samples.AsSpan(_noiseLength + _held);
        int count = Math.Min(samples.Length, room.Length);
        samples[..count].CopyTo(room);
        samples = samples[count..];
        _held += count;
        if (count == room.Length)
        {
            Release();
        }
    }

    /// <summary>Makes the opening ready, as when the input has ended before it is whole.</summary>
    public void Release()
    {
        if (_isReleased)
        {
            return;
        }

        ReadOnlySpan<float> opening = _samples.AsSpan(_noiseLength, _held);
        float edge = _held < _edge ? 0 : TensorPrimitives.StdDev(opening[.._edge]), loudest = 0;
        for (int at = 0; at + _window <= _held; at += _window)
        {
            loudest = Math.Max(loudest, TensorPrimitives.StdDev(opening.Slice(at, _window)));
        }

        (_isReleased, HasNoise) = (true, edge > 0 && loudest > Rise * edge);
        _next = HasNoise ? 0 : _noiseLength;
        var noise = new WhiteNoise(seed: 1);
        foreach (ref float sample in _samples.AsSpan(_next.._noiseLength))
        {
            sample = noise.Next() * (Level * edge / int.MaxValue);
        }
    }

    /// <summary>Marks the first samples of <see cref="Ready"/> as used.</summary>
    public void Advance(int count) => _next += count;

    public void Reset() => (_held, _isReleased, HasNoise) = (0, false, false);
}
