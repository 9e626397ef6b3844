using Hark.Core.Storage;

namespace Hark.Core.Confidence;

/// <summary>
/// The section "GARB": the means, then the variances, of one Gaussian over all the speech of a model's one voice. A
/// word that was said fits its frames far better than this does, however odd the frames are. Immutable.
/// </summary>
internal sealed record GarbageModel(float[] Mean, float[] Variance)
{
    public const string Tag = "GARB";

    public static GarbageModel Read(SectionReader section, int dimensions)
    {
        float[] mean = section.Table<float>(dimensions).Span.ToArray();
        float[] variance = section.Table<float>(dimensions).Span.ToArray();
        section.Require(
            Array.TrueForAll(mean, value => Math.Abs(value) < 1e6f)
            && Array.TrueForAll(variance, value => value is > 1e-9f and < 1e12f),
            "the Gaussian is not valid");
        return new GarbageModel(mean, variance);
    }

    /// <summary>A frame's cost in nats, above the mean cost of the frames that the Gaussian was fitted to.</summary>
    public float NatsOf(ReadOnlySpan<float> features)
    {
        float distance = 0;
        for (int d = 0; d < Mean.Length; d++)
        {
            distance += (features[d] - Mean[d]) * (features[d] - Mean[d]) / Variance[d];
        }

        return (distance - Mean.Length) / 2;
    }

    public ReadOnlyMemory<byte> Write() => new SectionWriter().Table<float>(Mean).Table<float>(Variance).Bytes;
}
