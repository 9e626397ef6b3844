using Hark.Core.Numerics;
using Hark.Training.Models;

namespace Hark.Training.Estimation;

/// <summary>
/// A state with Gaussians of its own over the whole feature vector, as trained models have. Immutable.
/// </summary>
internal sealed record Mixture(Gaussian[] Gaussians, float[] Weights)
{
    private const float LeastWeight = 1e-5f, SplitDeviations = 0.2f;

    public Mixture(Gaussian only)
        : this([only], [1])
    {
    }

    public static MixtureParameters ToParameters(IEnumerable<Mixture> states) =>
        new([.. states.Select(state => new CodebookParameters([state.Gaussians], [[state.Weights]]))]);

    /// <summary>
    /// The likeliest mixture for these statistics. A Gaussian with too few frames stays as it is, which, like the
    /// floor, can only forgo a gain in likelihood and never cause a loss.
    /// </summary>
    public Mixture Reestimate(Moments[] seen, float[] floor, double leastFrames)
    {
        double total = seen.Sum(gaussian => gaussian.Count);
        return total < leastFrames ? this : new Mixture(
            Arrays.Of(seen.Length, g => seen[g].Count < leastFrames ? Gaussians[g] : seen[g].Fit(floor)),
            Arrays.Of(seen.Length, g => Math.Max((float)(seen[g].Count / total), LeastWeight)));
    }

    /// <summary>Mixes each variance with the usual one, in the ratio of its own frames to the prior's.</summary>
    public Mixture Smooth(double frames, float[] usual, double priorFrames) => this with
    {
        Gaussians = [.. Gaussians.Zip(Weights, (gaussian, weight) =>
        {
            float doubt = (float)(priorFrames / (priorFrames + (weight * frames)));
            float[] variance = [.. gaussian.Variance.Zip(usual, (own, all) => float.Lerp(own, all, doubt))];
            return gaussian with { Variance = variance };
        })],
    };

    /// <summary>Splits the heaviest Gaussian in two until there are <paramref name="count"/>.</summary>
    public Mixture Split(int count)
    {
        (List<Gaussian> gaussians, List<float> weights) = ([.. Gaussians], [.. Weights]);
        while (gaussians.Count < count)
        {
            int heaviest = weights.IndexOf(weights.Max());
            Gaussian parent = gaussians[heaviest];

            // A new direction each time, or the halves of halves would fall on each other.
            var random = new Random(gaussians.Count);
            float[] step = Array.ConvertAll(
                parent.Variance, variance => (random.Next(2) * 2 - 1) * SplitDeviations * MathF.Sqrt(variance));
            gaussians[heaviest] = parent with { Mean = Arrays.Of(step.Length, d => parent.Mean[d] + step[d]) };
            gaussians.Add(parent with { Mean = Arrays.Of(step.Length, d => parent.Mean[d] - step[d]) });
            weights.Add(weights[heaviest] /= 2);
        }

        return new Mixture([.. gaussians], [.. weights]);
    }
}
