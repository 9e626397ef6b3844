using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.Training.Corpora;

namespace Hark.Training.Estimation;

/// <summary>Tells recordings that do not say what their transcripts do from those that are merely hard.</summary>
internal static class Misfit
{
    public const string Cause = "the transcript cannot be aligned: it does not match what is heard.";
    public const string TooShort = "the transcript cannot be aligned: it is too long for the recording.";

    // Scoring every state is costly, and neighbouring frames say much the same.
    private const int Stride = 3;

    private const double LeastExcess = 4;

    /// <summary>
    /// How many nats a frame of speech on the transcript's best path lies behind the best state of all.
    /// </summary>
    public static double Of(Recording recording, Passage? path, IAcousticScorer scorer)
    {
        (double behind, int frames) = (0, 0);
        Span<int> cost = stackalloc int[1];
        foreach (Visit visit in (path?.Visits ?? []).Where(visit => recording.IsSpeech[visit.Frame])
            .Where((_, i) => i % Stride == 0))
        {
            scorer.SetFrame(recording[visit.Frame]);
            scorer.Score([visit.State], cost);
            behind += (cost[0] - scorer.LeastCost()) / (double)Cost.PerNat;
            frames++;
        }

        return path is null ? double.PositiveInfinity : behind / frames;
    }

    /// <summary>The misfit past which a recording stands too far out from the others to be believed.</summary>
    public static double Limit(IEnumerable<double> misfits)
    {
        double[] sorted = [.. misfits.Where(double.IsFinite).Order().DefaultIfEmpty()];
        double median = sorted[sorted.Length / 2], upperQuartile = sorted[sorted.Length * 3 / 4];
        return median + Math.Max(LeastExcess, 8 * (upperQuartile - median));
    }
}
