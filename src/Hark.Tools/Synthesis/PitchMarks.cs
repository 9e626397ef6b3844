using System.Numerics.Tensors;

namespace Hark.Tools.Synthesis;

/// <summary>One pitch period of a recording, or five milliseconds of it where it has no pitch.</summary>
/// <param name="Samples">The whole recording.</param>
/// <param name="Centre">The sample at the period's pulse.</param>
/// <param name="Period">Samples to the next pulse.</param>
/// <param name="IsVoiced">Whether it has a pitch.</param>
internal readonly record struct Grain(float[] Samples, int Centre, int Period, bool IsVoiced);

/// <summary>Cuts speech into pitch periods, by normalized autocorrelation.</summary>
internal static class PitchMarks
{
    public const int SampleRate = 16_000;

    private const int ShortestPeriod = SampleRate / 400;
    private const int LongestPeriod = SampleRate / 60;
    private const int UnvoicedPeriod = SampleRate / 200;
    private const int Window = SampleRate / 50;
    private const float LeastCorrelation = 0.6f;

    /// <summary>The grains whose centres lie from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    public static List<Grain> Cut(float[] samples, int start, int end)
    {
        var grains = new List<Grain>();
        for (int at = start; at < end; at += grains[^1].Period)
        {
            int? period = PeriodAt(samples, at);
            if (period is not null && grains is not [.., { IsVoiced: true }])
            {
                // A voiced run starts on its highest peak, so that runs from different recordings join in phase.
                int pulse =
                    at + TensorPrimitives.IndexOfMax(samples.AsSpan(at, Math.Min(period.Value, samples.Length - at)));
                if (grains is [.., var last])
                {
                    grains[^1] = last with { Period = pulse - last.Centre };
                }

                at = pulse;
            }

            grains.Add(new Grain(samples, at, period ?? UnvoicedPeriod, period is not null));
        }

        return grains;
    }

    /// <summary>The pitch period around a sample, or null where there is no pitch.</summary>
    public static int? PeriodAt(float[] samples, int at)
    {
        int start = Math.Min(Math.Max(at - (Window / 2), 0), samples.Length - Window - LongestPeriod - 1);
        if (start < 0)
        {
            return null;
        }

        Span<float> likeness = stackalloc float[LongestPeriod + 2];
        for (int lag = ShortestPeriod - 1; lag < likeness.Length; lag++)
        {
            float cosine =
                TensorPrimitives.CosineSimilarity(samples.AsSpan(start, Window), samples.AsSpan(start + lag, Window));
            likeness[lag] = float.IsFinite(cosine) ? cosine : 0;
        }

        // Twice the period fits nearly as well as the period, so take the first peak that is near the best.
        float enough = Math.Max(0.9f * TensorPrimitives.Max(likeness[ShortestPeriod..]), LeastCorrelation);
        for (int lag = ShortestPeriod; lag <= LongestPeriod; lag++)
        {
            if (likeness[lag] >= enough && likeness[lag] >= likeness[lag - 1] && likeness[lag] >= likeness[lag + 1])
            {
                return lag;
            }
        }

        return null;
    }
}
