using System.Numerics;
using System.Numerics.Tensors;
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
    public const int Batch = 32;

    private const int Size = FloatNetwork.EmbeddingSize;
    private const float LikelihoodWeight = 0.02f;

    // A posterior below this is drawn by lot: it counts as this much, or as nothing.
    private const float LeastPosterior = 1 / 200f;

    private readonly float[] _logits = new float[Batch * means.Offsets.Length];
    private readonly float[] _lots = Lots(2 * means.Offsets.Length);
    private readonly Matrix _embeddings = new();

    /// <summary>Computes the logits of a batch, [step, dimension].</summary>
    public void Prepare(ReadOnlySpan<float> embeddings)
    {
        for (int step = 0; step < Batch; step++)
        {
            means.Offsets.CopyTo(_logits, step * means.Offsets.Length);
        }

        _embeddings.SetRows(embeddings, Size).MultiplyAdd(means.Columns, _logits);
    }

    /// <summary>Of each state at a step of the batch, once that step is learned. Until then, the logits.</summary>
    public Span<float> Posteriors(int step) => _logits.AsSpan(step * means.Offsets.Length, means.Offsets.Length);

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
        Span<float> row = Posteriors(step);
        float greatest = TensorPrimitives.MaxNumber<float>(row), loss = greatest;
        foreach (ushort label in labels)
        {
            loss -= row[label] / labels.Length;
            means.AddSlopes(label, -(1 + LikelihoodWeight) / labels.Length, embedding, errors, gradient);
        }

        Span<Vector<float>> shares = Simd.Vectors(row);
        Vector<float> sums = default, least = new(-60);
        foreach (ref Vector<float> some in shares)
        {
            sums += some = FastMath.Exp(Vector.MaxNative(some - new Vector<float>(greatest), least));
        }

        float total = Vector.Sum(sums);
        TensorPrimitives.Multiply(row, 1 / total, row);
        Span<float> lots = _lots.AsSpan(random.Next(row.Length), row.Length);
        for (int i = 0; i < shares.Length; i++)
        {
            if (Vector.GreaterThanAny(shares[i], Simd.Vectors(lots)[i] * LeastPosterior))
            {
                for (int state = i * Vector<float>.Count; state < (i + 1) * Vector<float>.Count; state++)
                {
                    if (row[state] > lots[state] * LeastPosterior)
                    {
                        means.AddSlopes(state, Math.Max(row[state], LeastPosterior), embedding, errors, gradient);
                    }
                }
            }
        }

        return loss + MathF.Log(total);
    }

    private static float[] Lots(int count)
    {
        var random = new Random(0);
        return Arrays.Of(count, _ => 1 - random.NextSingle());
    }
}
