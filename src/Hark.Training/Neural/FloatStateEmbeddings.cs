using System.Numerics.Tensors;
using Hark.Core.Neural;
using Hark.Core.Numerics;

namespace Hark.Training.Neural;

/// <summary>
/// <see cref="StateEmbeddings"/> while they are learned. A state's embedding is the sum of those of the facts about it
/// and a little of its own, so that one which the recordings lack still gets good ones.
/// </summary>
internal sealed class FloatStateEmbeddings
{
    private const int EmbeddingSize = StateEmbeddings.EmbeddingSize;
    private const float OwnShare = 0.3f, OwnDecay = 0.3f, FactDecay = 0.02f;

    // A state that was never heard counts for this many frames.
    private const float UnheardFrames = 30;

    private readonly StateMap _map;
    private readonly float[] _ofFacts, _own, _factGradient;
    private readonly Adam _factLearning, _ownLearning;

    public FloatStateEmbeddings(StateMap map, long[] framesOfState, Random random)
    {
        _map = map;
        _ofFacts = Arrays.Of(map.Facts * EmbeddingSize, _ => 0.1f * (float)random.NextGaussian());
        _factGradient = new float[_ofFacts.Length];
        _own = new float[map.Shares.Length / map.Facts * EmbeddingSize];
        Values = new float[_own.Length];
        (_factLearning, _ownLearning) = (new Adam(_ofFacts.Length), new Adam(_own.Length));
        float[] totals = Array.ConvertAll(map.StatesOf, states => states.Sum(s => framesOfState[s] + UnheardFrames));
        LogPriors = Arrays.Of(
            framesOfState.Length, s => MathF.Log((framesOfState[s] + UnheardFrames) / totals[map.PhoneOf[s]]));
        Combine();
    }

    /// <summary>[state, dimension].</summary>
    public float[] Values { get; }

    /// <summary>ln of each state's share in the frames of its phone.</summary>
    public float[] LogPriors { get; }

    public void Step(float[] gradient, float rate)
    {
        Array.Clear(_factGradient);
        Matrix.MultiplyAdd(_map.Shares, transposeA: true, gradient, _factGradient, EmbeddingSize);
        _factLearning.Step(_ofFacts, _factGradient, 2 * rate, FactDecay);
        _ownLearning.Step(_own, gradient, rate, OwnDecay);
        Combine();
    }

    /// <summary>The section of a model file, and what a unit of each dimension's integer weights is worth.</summary>
    public (ReadOnlyMemory<byte> Section, float[] Units) Quantize()
    {
        int states = LogPriors.Length;
        float[] units = Arrays.Of(EmbeddingSize, dimension =>
            Enumerable.Range(0, states).Max(
                state => Math.Abs(Values[(state * EmbeddingSize) + dimension])) / sbyte.MaxValue);
        sbyte Weight(int state, int dimension) =>
            (sbyte)MathF.Round(Values[(state * EmbeddingSize) + dimension] / units[dimension]);
        return (StateEmbeddings.Write(states, Weight), units);
    }

    private void Combine()
    {
        TensorPrimitives.Multiply(_own, OwnShare, Values);
        Matrix.MultiplyAdd(_map.Shares, transposeA: false, _ofFacts, Values, EmbeddingSize);
    }
}
