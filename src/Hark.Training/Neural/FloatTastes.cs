using System.Numerics.Tensors;
using Hark.Core.Neural;

namespace Hark.Training.Neural;

/// <summary>
/// <see cref="StateTastes"/> while they are learned. A state's tastes are the sum of those of the facts about it and a
/// little of its own, so that one which the recordings lack still gets good ones.
/// </summary>
internal sealed class FloatTastes
{
    private const int Traits = StateTastes.Traits;
    private const float OwnShare = 0.3f, OwnDecay = 0.3f, FactDecay = 0.02f;

    // A state that was never heard counts for this many frames.
    private const float UnheardFrames = 30;

    private readonly StateMap _map;
    private readonly float[] _ofFacts, _own, _factGradient;
    private readonly Adam _factLearning, _ownLearning;

    public FloatTastes(StateMap map, long[] framesOfState, Random random)
    {
        _map = map;
        _ofFacts = Many.Of(map.Facts * Traits, _ => 0.1f * (float)random.NextGaussian());
        _factGradient = new float[_ofFacts.Length];
        _own = new float[map.Shares.Length / map.Facts * Traits];
        Values = new float[_own.Length];
        (_factLearning, _ownLearning) = (new Adam(_ofFacts.Length), new Adam(_own.Length));
        float[] totals = Array.ConvertAll(map.StatesOf, states => states.Sum(s => framesOfState[s] + UnheardFrames));
        LogPriors = Many.Of(
            framesOfState.Length, s => MathF.Log((framesOfState[s] + UnheardFrames) / totals[map.PhoneOf[s]]));
        Combine();
    }

    /// <summary>[state, trait].</summary>
    public float[] Values { get; }

    /// <summary>ln of each state's share in the frames of its phone.</summary>
    public float[] LogPriors { get; }

    public void Step(float[] gradient, float rate)
    {
        Array.Clear(_factGradient);
        Matrix.MultiplyAdd(_map.Shares, transposeA: true, gradient, _factGradient, Traits);
        _factLearning.Step(_ofFacts, _factGradient, 2 * rate, FactDecay);
        _ownLearning.Step(_own, gradient, rate, OwnDecay);
        Combine();
    }

    /// <summary>The section of a model file, and what a unit of each trait's integer tastes is worth.</summary>
    public (ReadOnlyMemory<byte> Section, float[] Units) Quantize()
    {
        int states = LogPriors.Length;
        float[] units = Many.Of(Traits, trait =>
            Enumerable.Range(0, states).Max(state => Math.Abs(Values[(state * Traits) + trait])) / sbyte.MaxValue);
        sbyte Taste(int state, int trait) => (sbyte)MathF.Round(Values[(state * Traits) + trait] / units[trait]);
        return (StateTastes.Write(states, Taste), units);
    }

    private void Combine()
    {
        TensorPrimitives.Multiply(_own, OwnShare, Values);
        Matrix.MultiplyAdd(_map.Shares, transposeA: false, _ofFacts, Values, Traits);
    }
}
