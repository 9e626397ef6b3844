using System.Numerics;
using System.Numerics.Tensors;
using Hark.Core.Numerics;

namespace Hark.Core.Features;

/// <summary>
/// Log mel energies to cepstra: an orthonormal DCT-II with the lifter folded in. HTK's scales c0 like the others, and
/// passes the frame's energy through, after them. Immutable.
/// </summary>
internal sealed class CepstrumTransform
{
    private readonly int _filters;

    // [filter, cepstrum], each row padded to whole vectors.
    private readonly float[] _basis;

    public CepstrumTransform(FeatureOptions options)
    {
        _filters = options.Filters;
        int mels = options.MelFilters;
        Width = Simd.Padded(options.Cepstra + _filters - mels);
        _basis = new float[_filters * Width];
        if (mels < _filters)
        {
            _basis[(mels * Width) + options.Cepstra] = 1;
        }

        // The logarithm of a magnitude is half that of the power.
        double exponent = options.Htk is { UsePower: false } ? 0.5 : 1;
        for (int c = 0; c < options.Cepstra; c++)
        {
            double lifter = options.Lifter == 0
                ? 1
                : 1 + (options.Lifter / 2.0 * double.SinPi(c / (double)options.Lifter));
            double scale = lifter * exponent * Math.Sqrt((c == 0 && options.Htk is null ? 1.0 : 2.0) / mels);
            for (int f = 0; f < mels; f++)
            {
                double share = f == 0 && options.Sphinx is { HalvesFirstFilter: true } ? 0.5 : 1;
                _basis[(f * Width) + c] = (float)(share * scale * double.CosPi(c * (f + 0.5) / mels));
            }
        }
    }

    /// <summary>The length of a row of cepstra, padded to whole vectors.</summary>
    public int Width { get; }

    /// <summary>c0 alone.</summary>
    public float Level(ReadOnlySpan<float> logEnergies) => TensorPrimitives.Sum(logEnergies) * _basis[Width];

    /// <summary>The smooth log energies that have these cepstra.</summary>
    public void Invert(ReadOnlySpan<float> cepstra, Span<float> logEnergies)
    {
        logEnergies.Clear();
        for (int c = 0; c < cepstra.Length; c++)
        {
            float[] wave = [.. Enumerable.Range(0, logEnergies.Length).Select(f => _basis[(f * Width) + c])];
            TensorPrimitives.MultiplyAdd(wave, cepstra[c] / TensorPrimitives.Dot(wave, wave), logEnergies, logEnergies);
        }
    }

    public void Apply(ReadOnlySpan<float> logEnergies, Span<float> cepstra)
    {
        for (int c = 0; c < Width; c += Vector<float>.Count)
        {
            Vector<float> sum = default;
            for (int f = 0; f < _filters; f++)
            {
                sum += Simd.Load(in _basis[c], f * Width) * logEnergies[f];
            }

            sum.CopyTo(cepstra[c..]);
        }
    }
}
