using System.Numerics.Tensors;

namespace Hark.Training.Neural;

/// <summary>
/// The states that are worth considering at each step of a sequence, for the criterion of maximum mutual information:
/// the paths that agree with the labels should outweigh all paths. As in lattice-free MMI (Povey and others, 2016), no
/// words are searched; a <see cref="StateBigram"/> weighs the paths. One for each thread.
/// </summary>
internal sealed class StateLattice(StateBigram bigram)
{
    /// <summary>The most states at one step.</summary>
    public const int Width = 40;

    private const int Steps = Sequence.Steps;

    private readonly int[] _counts = new int[Steps];
    private readonly ushort[] _states = new ushort[Steps * Width];

    // Each state's weight among all paths, and among those that agree, where it is zero unless it is a label.
    private readonly float[] _inAll = new float[Steps * Width], _inAgreeing = new float[Steps * Width];

    // [step, state of the step before, state].
    private readonly float[] _transitions = new float[Steps * Width * Width];
    private readonly float[] _slopes = new float[Steps * Width], _agreeingShares = new float[Steps * Width];

    public ReadOnlySpan<ushort> States(int step) => Row(_states, step);

    /// <summary>The loss's derivative by the log weight of each of a step's states, once it is solved.</summary>
    public ReadOnlySpan<float> Slopes(int step) => Row(_slopes, step);

    public void Clear() => Array.Clear(_counts);

    public void Add(int step, ushort state, float weight, bool agrees)
    {
        int at = (step * Width) + _counts[step]++;
        (_states[at], _inAll[at], _inAgreeing[at]) = (state, weight, agrees ? weight : 0);
    }

    /// <summary>Gives the loss in nats, and sets the slopes. Each step must hold a state that agrees.</summary>
    public double Solve()
    {
        for (int step = 1; step < Steps; step++)
        {
            for (int from = 0; from < _counts[step - 1]; from++)
            {
                bigram.Follow(States(step - 1)[from], States(step), Transitions(step, from));
            }
        }

        double loss = ForwardBackward(_inAll, _slopes) - ForwardBackward(_inAgreeing, _agreeingShares);
        TensorPrimitives.Subtract(_slopes, _agreeingShares, _slopes);
        return loss;
    }

    // Sets each state's share of the paths, and gives ln of their whole weight.
    private double ForwardBackward(float[] weights, float[] shares)
    {
        double logTotal = 0;
        for (int step = 0; step < Steps; step++)
        {
            Span<float> forward = Row(shares, step);
            forward.Fill(step == 0 ? 1 : 0);
            for (int from = 0; step > 0 && from < _counts[step - 1]; from++)
            {
                if (Row(shares, step - 1)[from] is > 1e-12f and float reached)
                {
                    TensorPrimitives.MultiplyAdd(Transitions(step, from), reached, forward, forward);
                }
            }

            TensorPrimitives.Multiply(forward, Row(weights, step), forward);
            logTotal += Math.Log(Normalize(forward));
        }

        Span<float> backward = stackalloc float[Width], onward = stackalloc float[Width];
        backward.Fill(1);
        for (int step = Steps - 1; step > 0; step--)
        {
            Span<float> later = onward[.._counts[step]], earlier = Row(shares, step - 1);
            TensorPrimitives.Multiply(backward[..later.Length], Row(weights, step), later);
            Normalize(later);
            for (int from = 0; from < earlier.Length; from++)
            {
                backward[from] = earlier[from] > 0 ? TensorPrimitives.Dot(Transitions(step, from), later) : 0;
            }

            TensorPrimitives.Multiply(earlier, backward[..earlier.Length], earlier);
            Normalize(earlier);
        }

        return logTotal;
    }

    private static float Normalize(Span<float> values)
    {
        float sum = Math.Max(TensorPrimitives.Sum(values), 1e-37f);
        TensorPrimitives.Divide(values, sum, values);
        return sum;
    }

    private Span<T> Row<T>(T[] values, int step) => values.AsSpan(step * Width, _counts[step]);

    private Span<float> Transitions(int step, int from) =>
        _transitions.AsSpan(((step * Width) + from) * Width, _counts[step]);
}
