using System.Numerics;
using Hark.Core.Numerics;

namespace Hark.Core.Neural;

/// <summary>
/// What the speech network sees in a step: its frames of log energies less their running mean, then how far each
/// band's recent peak lies above that mean, then the mean's shape. None of it depends on the gain. Never allocates.
/// </summary>
internal sealed class NetworkInput(int bands, int stepFrames)
{
    // About the rounding noise of 16-bit samples: anything quieter looks the same.
    private const float EnergyFloor = 0.1f;
    private const int MeanFrames = 150;
    private const float PeakFallPerFrame = 0.006f, UsualPeak = 3, Scale = 0.3f, Limit = 6;

    private readonly float[] _mean = new float[Simd.Padded(bands)], _peak = new float[Simd.Padded(bands)];
    private readonly float[] _row = new float[Width(bands, stepFrames) + Simd.Padded(bands)];
    private int _seen, _inStep;

    /// <summary>The input of the step that <see cref="Add"/> has just completed.</summary>
    public ReadOnlySpan<float> Row => _row.AsSpan(0, Width(bands, stepFrames));

    /// <summary>The length of a row, which is padded to a multiple of eight, or of sixteen for longer steps.</summary>
    public static int Width(int bands, int stepFrames)
    {
        int multiple = stepFrames > 2 ? 16 : 8;
        return (((stepFrames + 2) * bands) + multiple - 1) / multiple * multiple;
    }

    /// <summary>Takes a frame's energies, padded to whole vectors. True when that completes a step.</summary>
    public bool Add(ReadOnlySpan<float> energies)
    {
        Span<Vector<float>> mean = Simd.Vectors(_mean), peak = Simd.Vectors(_peak);
        _seen = Math.Min(_seen + 1, MeanFrames);
        for (int i = 0; i < mean.Length; i++)
        {
            Vector<float> log =
                FastMath.Log(new Vector<float>(energies[(i * Vector<float>.Count)..]) + new Vector<float>(EnergyFloor));
            mean[i] = _seen == 1 ? log : mean[i] + ((log - mean[i]) / _seen);
            peak[i] = _seen == 1 ? log : Vector.MaxNative(log, peak[i] - new Vector<float>(PeakFallPerFrame));
            Store(_inStep, i, log - mean[i]);
        }

        _inStep = (_inStep + 1) % stepFrames;
        if (_inStep != 0)
        {
            return false;
        }

        float level = 0;
        foreach (float band in _mean.AsSpan(0, bands))
        {
            level += band;
        }

        for (int i = 0; i < mean.Length; i++)
        {
            Store(stepFrames, i, peak[i] - mean[i] - new Vector<float>(UsualPeak));
        }

        for (int i = 0; i < mean.Length; i++)
        {
            Store(stepFrames + 1, i, mean[i] - new Vector<float>(level / bands));
        }

        _row.AsSpan((stepFrames + 2) * bands).Clear();
        return true;
    }

    public void Reset() => _seen = _inStep = 0;

    // A part's padding spills into the next part, which is written after it.
    private void Store(int part, int vector, Vector<float> values) =>
        Vector.ClampNative(values * Scale, new Vector<float>(-Limit), new Vector<float>(Limit))
            .CopyTo(_row, (part * bands) + (vector * Vector<float>.Count));
}
