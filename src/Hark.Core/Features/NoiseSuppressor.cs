using System.Numerics;
using Hark.Core.Numerics;

namespace Hark.Core.Features;

/// <summary>
/// Subtracts steady noise from mel energies, with the constants of the Sphinx front end, because Sphinx models were
/// trained on its output. The method is Kim and Stern's asymmetric noise suppression with temporal masking.
/// </summary>
internal sealed class NoiseSuppressor
{
    public const float PowerMemory = 0.7f, RisingMemory = 0.995f, FallingMemory = 0.5f;
    public const float PeakDecay = 0.85f, MaskedShare = 0.2f, MaxGain = 20;
    public const int Neighbours = 4;

    // Keeps the decaying averages of digital silence out of the slow denormal range.
    private const float Tiny = 1e-12f;

    private readonly int _bands;
    private readonly Band[] _state;
    private readonly float[] _gains;
    private readonly float[] _shares;
    private bool _started;

    public NoiseSuppressor(int bands)
    {
        _bands = bands;
        _shares = new float[Simd.Padded(bands)];
        _state = new Band[_shares.Length / Vector<float>.Count];
        _gains = new float[_shares.Length + (2 * Neighbours)];
        for (int i = 0; i < bands; i++)
        {
            _shares[i] = 1f / (Math.Min(i + Neighbours, bands - 1) - Math.Max(i - Neighbours, 0) + 1);
        }
    }

    public void Reset() => _started = false;

    /// <summary>Changes one frame's energies, padded to whole vectors, in place.</summary>
    public void Apply(Span<float> energies)
    {
        Span<Vector<float>> vectors = Simd.Vectors(energies);
        for (int i = 0; i < vectors.Length; i++)
        {
            Vector<float> energy = vectors[i] + new Vector<float>(Tiny);
            if (!_started)
            {
                _state[i] = new Band { Power = energy, Noise = energy / MaxGain, Floor = energy / MaxGain };
            }

            Gain(ref _state[i], energy).CopyTo(_gains, Neighbours + (i * Vector<float>.Count));
        }

        _started = true;
        _gains.AsSpan(Neighbours + _bands).Clear();
        for (int i = 0; i < vectors.Length; i++)
        {
            Vector<float> sum = default;
            for (int j = 0; j <= 2 * Neighbours; j++)
            {
                sum += new Vector<float>(_gains, (i * Vector<float>.Count) + j);
            }

            vectors[i] *= sum * new Vector<float>(_shares, i * Vector<float>.Count);
        }
    }

    private static Vector<float> Gain(ref Band band, Vector<float> energy)
    {
        band.Power = (band.Power * PowerMemory) + (energy * (1 - PowerMemory));
        band.Noise = LowerEnvelope(band.Noise, band.Power);
        Vector<float> signal = Vector.MaxNative(band.Power - band.Noise, Vector<float>.One);
        band.Floor = LowerEnvelope(band.Floor, signal);

        // What falls fast after a peak is taken for its echo.
        Vector<float> peak = band.Peak * PeakDecay;
        Vector<float> heard = Vector.ConditionalSelect(
            Vector.LessThan(signal, peak * PeakDecay), peak * MaskedShare, signal);
        band.Peak = Vector.MaxNative(peak, signal);

        Vector<float> gain = Vector.MaxNative(heard, band.Floor) / band.Power;
        return Vector.ClampNative(gain, new Vector<float>(1 / MaxGain), new Vector<float>(MaxGain));
    }

    private static Vector<float> LowerEnvelope(Vector<float> envelope, Vector<float> value)
    {
        Vector<float> memory = Vector.ConditionalSelect(
            Vector.LessThan(value, envelope), new Vector<float>(FallingMemory), new Vector<float>(RisingMemory));
        return value + (memory * (envelope - value));
    }

    private struct Band
    {
        public Vector<float> Power, Noise, Floor, Peak;
    }
}
