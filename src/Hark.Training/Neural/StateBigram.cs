using Hark.Core.Numerics;

namespace Hark.Training.Neural;

/// <summary>How likely each tied state is one step after each other, as counted in the labels.</summary>
internal sealed class StateBigram
{
    // A probability is kept in a byte, as a cost of this many units to a nat.
    private const float UnitsPerNat = 12;

    // So many steps after each state are taken to follow the priors.
    private const float Smoothing = 60;

    private static readonly float[] Probabilities = Arrays.Of(256, cost => MathF.Exp(-cost / UnitsPerNat));

    private readonly byte[][] _costs;

    public StateBigram(SpeechBank speech, float[] logPriors)
    {
        float[] priors = Array.ConvertAll(logPriors, MathF.Exp);
        float[][] counts = Arrays.Of(priors.Length, _ => new float[priors.Length]);
        foreach (ushort[] states in speech.Corpora.SelectMany(corpus => corpus).Select(one => one.Labels.States))
        {
            // A step spans a frame more or less at another tempo.
            for (int lag = FloatNetwork.StepFrames - 1; lag <= FloatNetwork.StepFrames + 1; lag++)
            {
                for (int frame = lag; frame < states.Length; frame++)
                {
                    counts[states[frame - lag]][states[frame]]++;
                }
            }
        }

        _costs = Arrays.Of(priors.Length, from =>
        {
            float[] row = counts[from];
            row[from]++;
            float total = row.Sum() + Smoothing;
            return Arrays.Of(row.Length, to =>
                byte.CreateSaturating(0.5f - (UnitsPerNat * MathF.Log((row[to] + (Smoothing * priors[to])) / total))));
        });
    }

    /// <summary>Gives the probability of each of some states after one.</summary>
    public void Follow(int from, ReadOnlySpan<ushort> states, Span<float> probabilities)
    {
        (byte[] costs, float[] ofCost) = (_costs[from], Probabilities);
        for (int i = 0; i < states.Length; i++)
        {
            probabilities[i] = ofCost[costs[states[i]]];
        }
    }
}
