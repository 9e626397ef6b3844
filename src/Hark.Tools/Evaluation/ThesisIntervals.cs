namespace Hark.Tools.Evaluation;

/// <summary>
/// Half-widths of confidence intervals, as in the Lithuanian thesis. It calls its intervals 95%, but takes one-sided
/// quantiles, so they are those of <see cref="ThesisLevel"/>.
/// </summary>
internal static class ThesisIntervals
{
    public const double ThesisLevel = 0.90;

    /// <summary>For the mean of two or more folds' scores: t s / √n.</summary>
    public static double OverFolds(IReadOnlyCollection<double> scores, double level = ThesisLevel)
    {
        double mean = scores.Average();
        double variance = scores.Sum(score => (score - mean) * (score - mean)) / (scores.Count - 1);
        return StudentT(scores.Count - 1, level) * Math.Sqrt(variance / scores.Count);
    }

    /// <summary>For a percentage of one test set: z √(p (1 - p) / N).</summary>
    public static double OverTrials(double percent, long trials, double level = ThesisLevel) =>
        StudentT(20_000, level) * Math.Sqrt(Math.Max(percent * (100 - percent), 0) / trials);

    /// <summary>The t within which, either way, a share of Student's distribution lies.</summary>
    public static double StudentT(int freedom, double level)
    {
        (double low, double high) = (0, Math.PI / 2);
        for (int i = 0; i < 50; i++)
        {
            double angle = (low + high) / 2;
            (low, high) = ShareWithin(angle, freedom) < level ? (angle, high) : (low, angle);
        }

        return Math.Sqrt(freedom) * Math.Tan(low);
    }

    // With t = √freedom tan(angle), the density is a power of the cosine, whose integral is a finite series.
    private static double ShareWithin(double angle, int freedom)
    {
        (double sine, double cosine) = Math.SinCos(angle);
        double sum = 0, term = freedom % 2 == 0 ? 1 : cosine;
        for (int power = freedom % 2; power <= freedom - 2; power += 2)
        {
            sum += term;
            term *= cosine * cosine * (power + 1) / (power + 2);
        }

        return freedom % 2 == 0 ? sine * sum : 2 / Math.PI * (angle + (sine * sum));
    }
}
