using System.Numerics;
using System.Numerics.Tensors;
using Hark.Core.Numerics;
using Hark.Training.Augmentation;

namespace Hark.Training.Neural;

/// <summary>
/// The Gaussians of the tied states while they are learned: each has a mean among the network's embeddings, and a
/// variance of one. A mean is the sum of those of the facts about its state and a little of its own, so that a state
/// which the recordings lack still gets a good one.
/// </summary>
internal sealed class StateMeans
{
    private const int Size = FloatNetwork.EmbeddingSize;
    private const float OwnShare = 0.4f, OwnDecay = 0.2f, FactDecay = 0.01f;

    private readonly ushort _silence;
    private readonly float[] _start, _ofFacts, _own, _factGradient, _transposed;
    private readonly Matrix _sharesByState, _sharesByFact, _scratch = new();
    private readonly Adam _factLearning, _ownLearning;

    public StateMeans(StateMap map, SpeechBank speech, Random random)
    {
        _silence = map.Silence;
        _ofFacts = Arrays.Of(map.Facts * Size, _ => 0.1f * (float)random.NextGaussian());
        _factGradient = new float[_ofFacts.Length];
        _own = new float[map.Shares.Length / map.Facts * Size];
        _start = new float[_own.Length];
        (Values, _transposed, Offsets) =
            (new float[_own.Length], new float[_own.Length], new float[_own.Length / Size]);
        _sharesByState = new Matrix().SetRows(map.Shares, map.Facts);
        _sharesByFact = new Matrix().SetColumns(map.Shares, map.Facts);
        (_factLearning, _ownLearning) = (new Adam(_ofFacts.Length), new Adam(_own.Length));
        Priors = new CorpusPriors(map, speech);
    }

    /// <summary>[state, dimension], for a whole number of tiles of states.</summary>
    public float[] Values { get; }

    /// <summary>The transpose.</summary>
    public Matrix Columns { get; } = new();

    public CorpusPriors Priors { get; }

    /// <summary>What a state's logit has beside the product of its mean and the embedding.</summary>
    public float[] Offsets { get; }

    /// <summary>All that a checkpoint must keep.</summary>
    public float[][] Memory => [_ofFacts, _own, _factLearning.Moments, _ownLearning.Moments];

    /// <summary>Makes what is learned an addition to these means.</summary>
    public void StartFrom(float[] means)
    {
        means.CopyTo(_start, 0);
        Array.Clear(_ofFacts);
    }

    /// <summary>Adds the derivatives of a state's log likelihood, times a weight.</summary>
    /// <param name="state">The tied state.</param>
    /// <param name="weight">The loss's derivative by its log likelihood.</param>
    /// <param name="embedding">The network's output.</param>
    /// <param name="errors">The derivatives by the embedding.</param>
    /// <param name="gradient">The derivatives by <see cref="Values"/>.</param>
    public void AddSlopes(int state, float weight, Span<float> embedding, Span<float> errors, float[] gradient)
    {
        ref float mean = ref Values.AsSpan(state * Size, Size)[0], byMean = ref gradient.AsSpan(state * Size, Size)[0];
        ref float heard = ref embedding[..Size][0], byEmbedding = ref errors[..Size][0];
        for (int at = 0; at < Size; at += Vector<float>.Count)
        {
            Vector<float> slope = (Simd.Load(in mean, at) - Simd.Load(in heard, at)) * weight;
            (Simd.Load(in byEmbedding, at) + slope).StoreUnsafe(ref byEmbedding, (nuint)at);
            (Simd.Load(in byMean, at) - slope).StoreUnsafe(ref byMean, (nuint)at);
        }
    }

    public void Step(float[] gradient, float rate)
    {
        // Silence is no sum of facts, so its own part moves the faster.
        _ownLearning.Step(_own, gradient, rate, OwnDecay);
        gradient.AsSpan(_silence * Size, Size).Clear();
        Array.Clear(_factGradient);
        _sharesByFact.MultiplyAdd(_scratch.SetColumns(gradient, Size), _factGradient);
        _factLearning.Step(_ofFacts, _factGradient, rate, FactDecay);
    }

    /// <summary>Brings the means up to date.</summary>
    public void Refresh()
    {
        TensorPrimitives.Multiply(_own, OwnShare, Values);
        _own.AsSpan(_silence * Size, Size).CopyTo(Values.AsSpan(_silence * Size));
        TensorPrimitives.Add(Values, _start, Values);
        _sharesByState.MultiplyAdd(_scratch.SetColumns(_ofFacts, Size), Values);
        Matrix.Transpose(Values, Size, _transposed);
        Columns.SetColumns(_transposed, Offsets.Length);
        Priors.Logs.CopyTo(Offsets, 0);
        for (int at = 0; at < Values.Length; at++)
        {
            Offsets[at / Size] -= Values[at] * Values[at] / 2;
        }
    }
}
