using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Hark.Core.Numerics;

namespace Hark.Training.Neural;

/// <summary>
/// The cross-entropy of the tied states' posteriors, which Bayes' rule gives from their Gaussians and priors. A little
/// of the plain likelihood is added, as by Wan and others (2018), which keeps a state's embeddings around its mean, so
/// that the means can be adapted like any others. One for each thread.
/// </summary>
internal sealed class StateLoss(StateMeans means)
{
    /// <summary>The steps whose logits are computed together.</summary>
    public const int Batch = 16;

    private const int Size = FloatNetwork.EmbeddingSize;
    private const float LikelihoodWeight = 0.02f;

    // A posterior below this is drawn by lot: it counts as this much, or as nothing.
    private const float LeastPosterior = 1 / 200f;

    // States that lie further behind the best than these nats are left out of the sum, and out of the likely ones.
    private const float Negligible = 11, Unlikely = 6.5f;

    private readonly float[] _logits = new float[Batch * means.Offsets.Length];
    private readonly float[] _lots = Lots(2 * means.Offsets.Length);
    private readonly (int First, Vector<float> Odds)[] _live = new (int, Vector<float>)[means.Offsets.Length];
    private readonly List<(ushort State, float Posterior)> _likely = [];
    private readonly Matrix _embeddings = new();
    private int _step, _liveCount;
    private float _logTotal;

    /// <summary>The states that have some chance at the step last learned, in order.</summary>
    public ReadOnlySpan<(ushort State, float Posterior)> Likely => CollectionsMarshal.AsSpan(_likely);

    private Span<float> Logits => _logits.AsSpan(_step * means.Offsets.Length, means.Offsets.Length);

    /// <summary>Computes the logits of a batch.</summary>
    /// <param name="embeddings">[step, dimension].</param>
    /// <param name="corpora">Where each step's speech is from.</param>
    public void Prepare(ReadOnlySpan<float> embeddings, ReadOnlySpan<int> corpora)
    {
        for (_step = 0; _step < Batch; _step++)
        {
            TensorPrimitives.Add(means.Offsets, means.Priors.LogRatios[corpora[_step]], Logits);
        }

        _embeddings.SetRows(embeddings, Size).MultiplyAdd(means.Columns, _logits);
    }

    /// <summary>Of any state, at the step last learned.</summary>
    public float LogPosterior(int state) => Logits[state] - _logTotal;

    /// <summary>Gives the loss of one step of the batch, and adds its derivatives.</summary>
    /// <param name="step">Its place in the batch.</param>
    /// <param name="embedding">The network's output.</param>
    /// <param name="labels">The state of each of its frames.</param>
    /// <param name="errors">The derivatives by the embedding.</param>
    /// <param name="gradient">The derivatives by <see cref="StateMeans.Values"/>.</param>
    /// <param name="random">Draws the lots.</param>
    public float Learn(
        int step, Span<float> embedding, ReadOnlySpan<ushort> labels, Span<float> errors, float[] gradient,
        Random random)
    {
        _step = step;
        float total = SumOdds(), loss = 0;
        foreach (ushort label in labels)
        {
            loss -= LogPosterior(label) / labels.Length;
            means.AddSlopes(label, -(1 + LikelihoodWeight) / labels.Length, embedding, errors, gradient);
        }

        _likely.Clear();
        Span<float> lots = _lots.AsSpan(random.Next(means.Offsets.Length));
        var likely = new Vector<float>(MathF.Exp(-Unlikely));
        foreach ((int first, Vector<float> odds) in _live.AsSpan(0, _liveCount))
        {
            Vector<float> drawn = new Vector<float>(lots[first..]) * (LeastPosterior * total);
            for (uint lanes = Simd.Lanes(Vector.GreaterThan(odds, drawn)); lanes != 0; lanes &= lanes - 1)
            {
                int lane = BitOperations.TrailingZeroCount(lanes);
                float weight = Math.Max(odds[lane] / total, LeastPosterior);
                means.AddSlopes(first + lane, weight, embedding, errors, gradient);
            }

            for (uint lanes = Simd.Lanes(Vector.GreaterThan(odds, likely)); lanes != 0; lanes &= lanes - 1)
            {
                int lane = BitOperations.TrailingZeroCount(lanes);
                _likely.Add(((ushort)(first + lane), odds[lane] / total));
            }
        }

        return loss;
    }

    private static float[] Lots(int count)
    {
        var random = new Random(0);
        return Arrays.Of(count, _ => 1 - random.NextSingle());
    }

    // The odds are against the best state. Only the vectors that hold some are kept.
    private float SumOdds()
    {
        Span<Vector<float>> logits = Simd.Vectors(Logits);
        float greatest = Simd.Greatest(logits);
        (Vector<float> least, Vector<float> sums, int count) = (new(greatest - Negligible), default, 0);
        for (int i = 0; i < logits.Length; i++)
        {
            _live[count] = (i * Vector<float>.Count, logits[i]);
            count += Vector.GreaterThanAny(logits[i], least) ? 1 : 0;
        }

        foreach (ref (int First, Vector<float> Odds) some in _live.AsSpan(0, _liveCount = count))
        {
            sums += some.Odds = FastMath.Exp(some.Odds - new Vector<float>(greatest));
        }

        _logTotal = greatest + MathF.Log(Vector.Sum(sums));
        return Vector.Sum(sums);
    }
}
