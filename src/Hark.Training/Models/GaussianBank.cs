using System.Numerics;
using System.Numerics.Tensors;
using Hark.Core.Numerics;

namespace Hark.Training.Models;

/// <summary>The Gaussians of one codebook and stream, one in each vector lane. Immutable.</summary>
internal sealed class GaussianBank
{
    // [block, dimension, 2, lane]: 1 / (deviation * √2), then the mean times minus that.
    private readonly float[] _terms;
    private readonly float[] _logPeaks;

    // Those with full covariances are rare, and are measured again one at a time.
    private readonly (int Index, Gaussian Gaussian)[] _full;

    public GaussianBank(Gaussian[] gaussians)
    {
        Width = gaussians[0].Mean.Length;
        _logPeaks = new float[Simd.Padded(gaussians.Length)];
        _logPeaks.AsSpan().Fill(-1e30f);
        _terms = new float[2 * Width * _logPeaks.Length];
        foreach ((int g, (float[] mean, float[] variance)) in gaussians.Index())
        {
            double logPeak = 0;
            for (int d = 0, at = (g / Lanes * Lanes * 2 * Width) + (g % Lanes); d < Width; d++, at += 2 * Lanes)
            {
                _terms[at] = 1 / MathF.Sqrt(2 * variance[d]);
                _terms[at + Lanes] = -mean[d] * _terms[at];
                logPeak -= 0.5 * Math.Log(Math.Tau * variance[d]);
            }

            _logPeaks[g] = (float)(gaussians[g].Whitener?.LogPeak() ?? logPeak);
        }

        _full = [.. gaussians.Index().Where(gaussian => gaussian.Item.Whitener is not null)];
    }

    /// <summary>The dimensions of the stream.</summary>
    public int Width { get; }

    /// <summary>The number of Gaussians, padded to whole vectors.</summary>
    public int Length => _logPeaks.Length;

    private static int Lanes => Vector<float>.Count;

    /// <summary>Sets each Gaussian's density relative to the greatest, and gives the logarithm of that one.</summary>
    public float Evaluate(ReadOnlySpan<float> features, Span<float> densities)
    {
        Span<Vector<float>> blocks = Simd.Vectors(densities[..Length]);
        features = features[..Width];
        for (int b = 0; b < blocks.Length; b++)
        {
            ref float terms = ref _terms[b * Lanes * 2 * Width];
            Vector<float> sum = default, other = default;
            for (int d = 0; d < features.Length; d++)
            {
                Vector<float> z = Vector.MultiplyAddEstimate(
                    new Vector<float>(features[d]),
                    Simd.Load(in terms, 2 * d * Lanes),
                    Simd.Load(in terms, ((2 * d) + 1) * Lanes));

                // Two sums in turn, so that neither waits for its last addition.
                (sum, other) = (other, Vector.MultiplyAddEstimate(z, z, sum));
            }

            blocks[b] = new Vector<float>(_logPeaks, b * Lanes) - sum - other;
        }

        foreach ((int g, Gaussian gaussian) in _full)
        {
            densities[g] = _logPeaks[g] - (float)(gaussian.Whitener!.Distance(features, gaussian.Mean) / 2);
        }

        float greatest = TensorPrimitives.Max<float>(densities[..Length]);
        foreach (ref Vector<float> block in blocks)
        {
            block = FastMath.Exp(block - new Vector<float>(greatest));
        }

        return greatest;
    }
}
