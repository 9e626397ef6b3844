using Hark.Core.Storage;

namespace Hark.Core.Confidence;

/// <summary>
/// Weighs evidence into a probability: a logistic regression over the clues and over a few tanh units, which let one
/// clue change the worth of another. Immutable.
/// </summary>
/// <param name="Weights">
/// A bias and a weight for each clue; then for each unit the same, and the unit's own weight.
/// </param>
internal sealed record Scale(float[] Weights)
{
    public const int LinearWeights = 1 + Evidence.Count, UnitWeights = LinearWeights + 1;

    /// <summary>A plain logistic regression, in which the other clues count for nothing.</summary>
    public static Scale Linear(float bias, params ReadOnlySpan<(Clue Clue, float Weight)> terms)
    {
        float[] weights = new float[LinearWeights];
        weights[0] = bias;
        foreach ((Clue clue, float weight) in terms)
        {
            weights[1 + (int)clue] = weight;
        }

        return new Scale(weights);
    }

    public static Scale Read(SectionReader section)
    {
        float[] weights = section.Table<float>().Span.ToArray();
        section.Require(
            weights.Length % UnitWeights == LinearWeights
            && Array.TrueForAll(weights, weight => Math.Abs(weight) < 1e6),
            "the weights are not valid");
        return new Scale(weights);
    }

    /// <summary>A bias plus the weighted clues.</summary>
    public static float Sum(ReadOnlySpan<float> weights, ReadOnlySpan<float> evidence)
    {
        float sum = weights[0];
        for (int i = 0; i < evidence.Length; i++)
        {
            sum += weights[1 + i] * evidence[i];
        }

        return sum;
    }

    public float Weigh(ReadOnlySpan<float> evidence, float priorOdds = 1)
    {
        float logOdds = Sum(Weights, evidence);
        for (int unit = LinearWeights; unit < Weights.Length; unit += UnitWeights)
        {
            logOdds += Weights[unit + LinearWeights] * MathF.Tanh(Sum(Weights.AsSpan(unit), evidence));
        }

        return 1 / (1 + (MathF.Exp(-logOdds) / priorOdds));
    }
}
