using Hark.Core.Storage;

namespace Hark.Core.Confidence;

/// <summary>
/// Weighs features into a probability: a logistic regression over the features and over a few tanh units, which let one
/// feature change the worth of another. Immutable.
/// </summary>
/// <param name="Weights">
/// A bias and a weight for each feature; then for each unit the same, and the unit's own weight.
/// </param>
internal sealed record LogisticModel(float[] Weights)
{
    /// <summary>A plain logistic regression, in which the other features count for nothing.</summary>
    public static LogisticModel Linear(float bias, params ReadOnlySpan<(ConfidenceFeature Feature, float Weight)> terms)
    {
        float[] weights = new float[1 + ConfidenceFeatures.Count];
        weights[0] = bias;
        foreach ((ConfidenceFeature feature, float weight) in terms)
        {
            weights[1 + (int)feature] = weight;
        }

        return new LogisticModel(weights);
    }

    public static LogisticModel Read(SectionReader section, int features)
    {
        float[] weights = section.Table<float>().Span.ToArray();
        section.Require(
            weights.Length % (features + 2) == features + 1
            && Array.TrueForAll(weights, weight => Math.Abs(weight) < 1e6),
            "the weights are not valid");
        return new LogisticModel(weights);
    }

    public float Weigh(ReadOnlySpan<float> features, float priorOdds = 1)
    {
        float logOdds = Sum(Weights, features);
        for (int linear = 1 + features.Length, unit = linear; unit < Weights.Length; unit += linear + 1)
        {
            logOdds += Weights[unit + linear] * MathF.Tanh(Sum(Weights.AsSpan(unit), features));
        }

        return 1 / (1 + (MathF.Exp(-logOdds) / priorOdds));
    }

    // A bias plus the weighted features.
    private static float Sum(ReadOnlySpan<float> weights, ReadOnlySpan<float> features)
    {
        float sum = weights[0];
        for (int i = 0; i < features.Length; i++)
        {
            sum += weights[1 + i] * features[i];
        }

        return sum;
    }
}
