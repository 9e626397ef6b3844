using System.Numerics.Tensors;
using Hark.Core;
using Hark.Core.Acoustics;

namespace Hark.Training.Models;

/// <summary>Scores tied states in floating point, over every Gaussian: the reference for the integer scorer.</summary>
internal sealed class FloatScorer : IAcousticScorer
{
    private readonly CodebookScores[] _codebooks;
    private readonly (CodebookScores Codebook, float[][] Weights)[] _states;
    private readonly float[] _features;

    public FloatScorer(MixtureParameters mixtures)
    {
        _features = new float[mixtures.StreamWidths.Sum()];
        _codebooks = [.. mixtures.Codebooks.Select(codebook => new CodebookScores(codebook.Gaussians))];
        _states = [.. mixtures.Codebooks.SelectMany((codebook, i) => codebook.Weights.Select(weights => (_codebooks[i], weights)))];
    }

    public void SetFrame(ReadOnlySpan<float> features)
    {
        features.CopyTo(_features);
        foreach (CodebookScores codebook in _codebooks)
        {
            codebook.IsCurrent = false;
        }
    }

    public void Score(ReadOnlySpan<int> states, Span<int> costs)
    {
        for (int i = 0; i < states.Length; i++)
        {
            costs[i] = CostOf(states[i]);
        }
    }

    public int LeastCost() => Enumerable.Range(0, _states.Length).Min(CostOf);

    /// <summary>ln p(current frame | state).</summary>
    public double LogLikelihood(int state)
    {
        (CodebookScores codebook, float[][] weights) = _states[state];
        if (!codebook.IsCurrent)
        {
            codebook.Update(_features);
        }

        double sum = codebook.LogScale;
        for (int s = 0; s < weights.Length; s++)
        {
            sum += Math.Log(TensorPrimitives.Dot(weights[s], codebook.Densities[s]) + 1e-30);
        }

        return sum;
    }

    private int CostOf(int state) => Math.Max(0, Cost.FromNats(-LogLikelihood(state)));

    private sealed class CodebookScores(Gaussian[][] gaussians)
    {
        private readonly float[][] _logPeaks =
            [.. gaussians.Select(stream => stream.Select(g => (float)g.Variance.Sum(v => -0.5 * Math.Log(Math.Tau * v))).ToArray())];

        public bool IsCurrent { get; set; }

        /// <summary>[stream][Gaussian], relative to the stream's greatest.</summary>
        public float[][] Densities { get; } = [.. gaussians.Select(stream => new float[stream.Length])];

        /// <summary>The sum over the streams of the greatest log density.</summary>
        public double LogScale { get; private set; }

        public void Update(ReadOnlySpan<float> features)
        {
            (IsCurrent, LogScale) = (true, 0);
            for (int s = 0; s < gaussians.Length; features = features[gaussians[s++][0].Mean.Length..])
            {
                float[] densities = Densities[s];
                for (int g = 0; g < densities.Length; g++)
                {
                    (float[] mean, float[] variance) = gaussians[s][g];
                    float distance = 0;
                    for (int d = 0; d < mean.Length; d++)
                    {
                        distance += (features[d] - mean[d]) * (features[d] - mean[d]) / variance[d];
                    }

                    densities[g] = _logPeaks[s][g] - (distance / 2);
                }

                float greatest = TensorPrimitives.Max<float>(densities);
                TensorPrimitives.Subtract(densities, greatest, densities);
                TensorPrimitives.Max(densities, -60f, densities);
                TensorPrimitives.Exp<float>(densities, densities);
                LogScale += greatest;
            }
        }
    }
}
