using Hark.Core.Numerics;
using Hark.Core.Signal;

namespace Hark.Core.Features;

/// <summary>
/// The detector of models that carry no network: speech is what stands above the background, and is not far below the
/// loudest sound near it. It looks ahead, so that a word which starts at the first sample is not taken for background.
/// </summary>
internal sealed class EnergyDetector(int bands) : ISpeechDetector
{
    private const int AheadFrames = 12, MemoryFrames = 150;
    private const float AboveFloorDb = 9, BelowPeakDb = 35, SoftnessDb = 2;

    // Until this many frames have passed, the background counts as no louder than 25 dB below the peak, provided
    // that the level moves as speech does.
    private const int UnsettledFrames = 60;
    private const float UnsettledBelowPeakDb = 25, SteadyWithinDb = 6;

    private readonly float[] _held = new float[(AheadFrames + 1) * Simd.Padded(bands)];
    private readonly float[] _levelsDb = new float[MemoryFrames];
    private long _accepted, _read;
    private bool _ended;

    public int Phones => 0;

    public void Accept(ReadOnlySpan<float> energies)
    {
        energies.CopyTo(Held(_accepted));
        float sum = 0;
        foreach (float energy in energies[..bands])
        {
            // Amplitudes, not powers, so that one loud band does not hide the others.
            sum += MathF.Sqrt(energy);
        }

        _levelsDb[_accepted++ % MemoryFrames] = 20 * MathF.Log10((sum / bands) + 1);
    }

    public bool Flush()
    {
        _ended = true;
        return _read < _accepted;
    }

    public bool TryRead(out Frame frame)
    {
        frame = default;
        if (_accepted - _read <= (_ended ? 0 : AheadFrames))
        {
            return false;
        }

        float floor = float.MaxValue, peak = 0;
        foreach (float level in _levelsDb.AsSpan(0, (int)Math.Min(_accepted, MemoryFrames)))
        {
            (floor, peak) = (float.MinNative(floor, level), float.MaxNative(peak, level));
        }

        if (_read < UnsettledFrames && peak - floor > SteadyWithinDb)
        {
            floor = Math.Min(floor, (floor + peak - UnsettledBelowPeakDb) / 2);
        }

        float excessDb = _levelsDb[_read % MemoryFrames] - Math.Max(floor + AboveFloorDb, peak - BelowPeakDb);
        frame.Speech = 1 / (1 + MathF.Exp(-excessDb / SoftnessDb));
        frame.Bands = Held(_read++);
        return true;
    }

    public void Reset() => (_accepted, _read, _ended) = (0, 0, false);

    private Span<float> Held(long frame) =>
        _held.AsSpan((int)(frame % (AheadFrames + 1)) * Simd.Padded(bands), Simd.Padded(bands));
}
