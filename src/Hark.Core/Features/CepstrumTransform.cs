using System.Numerics;
using System.Numerics.Tensors;

namespace Hark.Core.Features;

/// <summary>Log mel energies to cepstra: an orthonormal DCT-II with the lifter folded in. Immutable.</summary>
internal sealed class CepstrumTransform
{
    private readonly int _filters;

    // [filter, cepstrum], each row padded to whole vectors.
    private readonly float[] _basis;

    public CepstrumTransform(FeatureOptions options)
    {
        _filters = options.Filters;
        Width = Simd.Padded(options.Cepstra);
        _basis = new float[_filters * Width];
        for (int c = 0; c < options.Cepstra; c++)
        {
            double lifter = options.Lifter == 0 ? 1 : 1 + (options.Lifter / 2.0 * double.SinPi(c / (double)options.Lifter));
            double scale = lifter * Math.Sqrt((c == 0 ? 1.0 : 2.0) / _filters);
            for (int f = 0; f < _filters; f++)
            {
                _basis[(f * Width) + c] = (float)(scale * double.CosPi(c * (f + 0.5) / _filters));
            }
        }
    }

    /// <summary>The length of a row of cepstra, padded to whole vectors.</summary>
    public int Width { get; }

    /// <summary>c0 alone.</summary>
    public float Level(ReadOnlySpan<float> logEnergies) => TensorPrimitives.Sum(logEnergies) * _basis[0];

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
