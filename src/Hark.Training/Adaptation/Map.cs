using Hark.Core.Numerics;
using Hark.Training.Estimation;
using Hark.Training.Models;

namespace Hark.Training.Adaptation;

/// <summary>
/// Maximum a posteriori adaptation: each parameter is estimated from the new frames together with some imagined ones
/// that agree with the old model. What was not heard stays as it is.
/// </summary>
internal static class Map
{
    // How many frames the old model counts for. Weights belong to one context each, so moving them freely would let
    // the words that were recorded win over those that were not.
    private const double MeanFrames = 10, VarianceFrames = 100, WeightFrames = 1000;

    public static MixtureParameters Adapt(MixtureParameters prior, Statistics statistics)
    {
        int state = 0;
        return new([.. prior.Codebooks.Zip(statistics.Gaussians, (codebook, seen) => new CodebookParameters(
            [.. codebook.Gaussians.Zip(seen, (stream, frames) => stream.Zip(frames, Adapt).ToArray())],
            Array.ConvertAll(
                codebook.Weights, weights => weights.Zip(statistics.Weights[state++], Adapt).ToArray())))]);
    }

    private static Gaussian Adapt(Gaussian prior, Moments seen)
    {
        float[] mean = Arrays.Of(
            prior.Mean.Length, d => (float)(((MeanFrames * prior.Mean[d]) + seen.Sum[d]) / (MeanFrames + seen.Count)));
        float[] variance = Arrays.Of(mean.Length, d =>
            (float)(((VarianceFrames * prior.Variance[d]) + seen.SquaresAround(mean[d], d))
                / (VarianceFrames + seen.Count)));

        // A full covariance stays as it is.
        return prior with { Mean = mean, Variance = variance };
    }

    private static float[] Adapt(float[] weights, float[] frames)
    {
        double total = WeightFrames + frames.Sum();
        return Arrays.Of(weights.Length, g => (float)(((WeightFrames * weights[g]) + frames[g]) / total));
    }
}
