using System.Numerics.Tensors;
using Hark.Core.Acoustics;
using Hark.Core.Numerics;

namespace Hark.Training.Models;

/// <summary>
/// Scores tied states in floating point, over every Gaussian: what training uses, and the reference for the integer
/// scorer. Not thread-safe; <see cref="Fork"/> makes one for another thread.
/// </summary>
internal sealed class FloatScorer : IAcousticScorer
{
    private readonly GaussianBank[][] _codebooks;
    private readonly TiedState[] _states;
    private readonly float[] _features;

    // For each codebook: [stream][Gaussian] densities, the logarithm of their scale, and the frame that they are of.
    private readonly float[][][] _densities;
    private readonly double[] _logScales;
    private readonly long[] _scoredAt;
    private long _frame;

    public FloatScorer(MixtureParameters mixtures)
        : this(
            [.. mixtures.Codebooks.Select(
                codebook => Array.ConvertAll(codebook.Gaussians, stream => new GaussianBank(stream)))],
            [.. mixtures.Codebooks.SelectMany(
                (codebook, i) => codebook.Weights.Select(weights => new TiedState(i, weights)))])
    {
    }

    private FloatScorer(GaussianBank[][] codebooks, TiedState[] states)
    {
        (_codebooks, _states) = (codebooks, states);
        _features = new float[codebooks[0].Sum(stream => stream.Width)];
        _densities =
            Array.ConvertAll(codebooks, streams => Array.ConvertAll(streams, stream => new float[stream.Length]));
        (_logScales, _scoredAt) = (new double[codebooks.Length], new long[codebooks.Length]);
    }

    public int StateCount => _states.Length;

    public FloatScorer Fork() => new(_codebooks, _states);

    public int CodebookOf(int state) => _states[state].Codebook;

    public void SetFrame(ReadOnlySpan<float> features)
    {
        features.CopyTo(_features);
        _frame++;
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
        (int codebook, float[][] weights) = _states[state];
        float[][] densities = Densities(codebook);
        double product = 1;
        for (int s = 0; s < weights.Length; s++)
        {
            product *= TensorPrimitives.Dot(weights[s], densities[s].AsSpan(0, weights[s].Length)) + 1e-30;
        }

        return _logScales[codebook] + Math.Log(product);
    }

    /// <summary>Each Gaussian's share in a state's likelihood of the current frame, in one stream.</summary>
    public Span<float> Shares(int state, int stream, Span<float> buffer)
    {
        float[] weights = _states[state].Weights[stream];
        Span<float> shares = buffer[..weights.Length];
        TensorPrimitives.Multiply(weights, Densities(CodebookOf(state))[stream].AsSpan(0, weights.Length), shares);
        TensorPrimitives.Multiply(shares, 1 / (TensorPrimitives.Sum<float>(shares) + 1e-37f), shares);
        return shares;
    }

    private int CostOf(int state) => Math.Max(0, Cost.FromNats(-LogLikelihood(state)));

    private float[][] Densities(int codebook)
    {
        if (_scoredAt[codebook] != _frame)
        {
            (_scoredAt[codebook], _logScales[codebook]) = (_frame, 0);
            GaussianBank[] streams = _codebooks[codebook];
            for (int s = 0, first = 0; s < streams.Length; first += streams[s++].Width)
            {
                _logScales[codebook] += streams[s].Evaluate(_features.AsSpan(first), _densities[codebook][s]);
            }
        }

        return _densities[codebook];
    }

    private readonly record struct TiedState(int Codebook, float[][] Weights);
}
