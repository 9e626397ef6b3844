using System.Numerics;
using Hark.Core.Numerics;

namespace Hark.Core.Neural;

/// <summary>
/// Tells when the speech network may rest: it has heard no speech for a while, and nothing has risen above the sound of
/// the room since it last ran. Its latest answer then still holds. Never allocates.
/// </summary>
internal sealed class SilenceGate(int bands)
{
    // A frame stirs when its bands are, on average, this many times as strong as they have lately been.
    private const float Stir = 2;
    private const float Memory = 0.94f, Floor = 0.1f, SureQuiet = 0.1f;

    // In the network's batches: the quiet before the first rest, and the longest rest, after which it catches up with
    // a room that changes slowly.
    private const int SettlingBatches = 3, LongestRest = 7;

    private const int SteadyFrames = 150;

    private readonly float[] _usual = new float[Simd.Padded(bands)];
    private int _stillBatches, _stillFrames;

    /// <summary>Whether nothing has stirred for longer than speech ever lasts without doing so.</summary>
    public bool IsSteady => _stillFrames == SteadyFrames;

    /// <summary>Takes a frame's energies, padded with zeros to whole vectors.</summary>
    public void Hear(ReadOnlySpan<float> energies)
    {
        Span<Vector<float>> usual = Simd.Vectors(_usual);
        Vector<float> rises = default, floor = new(Floor);
        for (int i = 0; i < usual.Length; i++)
        {
            var now = new Vector<float>(energies[(i * Vector<float>.Count)..]);
            rises += now / (usual[i] + floor);
            usual[i] = (usual[i] * Memory) + (now * (1 - Memory)) + new Vector<float>(1e-20f);
        }

        (_stillBatches, _stillFrames) =
            Vector.Sum(rises) > Stir * bands ? (0, 0) : (_stillBatches, Math.Min(_stillFrames + 1, SteadyFrames));
    }

    /// <summary>Takes the network's probability of speech for a frame.</summary>
    public void Learn(float speech) => _stillBatches = speech > SureQuiet ? 0 : _stillBatches;

    /// <summary>Whether to skip the batch that has just been heard. Ask once for each.</summary>
    public bool MayRest()
    {
        _stillBatches = _stillBatches == SettlingBatches + LongestRest ? SettlingBatches - 1 : _stillBatches;
        return _stillBatches++ >= SettlingBatches;
    }

    public void Reset()
    {
        _stillBatches = _stillFrames = 0;
        Array.Clear(_usual);
    }
}
