namespace Hark.Tools.Evaluation;

/// <summary>A count against a total, in percent, with its 95% confidence interval.</summary>
internal sealed record Rate(long Count, long Total, double Low, double High)
{
    // Deviations on each side of a normal mean that hold 95% of it.
    private const double Z = 1.959964;

    public double Percent => 100.0 * Count / Total;

    /// <summary>
    /// A share of independent trials, with Wilson's interval, which holds near 0 and 100. Null for none.
    /// </summary>
    public static Rate? Share(int count, int total)
    {
        if (total == 0)
        {
            return null;
        }

        double centre = count + (Z * Z / 2);
        double spread = Z * Math.Sqrt(((double)count * (total - count) / total) + (Z * Z / 4));
        double scale = 100 / (total + (Z * Z));
        return new Rate(count, total, Math.Max(scale * (centre - spread), 0), Math.Min(scale * (centre + spread), 100));
    }

    /// <summary>
    /// A ratio of sums, such as errors to words. Errors come in bursts, so the interval takes the groups as independent
    /// and not the items in them. Null for no items.
    /// </summary>
    public static Rate? Ratio(IReadOnlyCollection<(int Count, int Total)> groups)
    {
        long count = groups.Sum(group => (long)group.Count), total = groups.Sum(group => (long)group.Total);
        if (total == 0)
        {
            return null;
        }

        double ratio = (double)count / total;
        double squares = groups.Sum(group => Math.Pow(group.Count - (ratio * group.Total), 2));
        if (squares < 1e-9)
        {
            // Groups that all agree show no variance, which is not certainty: fall back on their number.
            Rate all = Share((int)Math.Round(Math.Min(ratio, 1) * groups.Count), groups.Count)!;
            return new Rate(count, total, Math.Min(all.Low, 100 * ratio), Math.Max(all.High, 100 * ratio));
        }

        double spread = Z * Math.Sqrt(squares * groups.Count / (groups.Count - 1)) / total;
        return new Rate(count, total, 100 * Math.Max(ratio - spread, 0), 100 * (ratio + spread));
    }
}
