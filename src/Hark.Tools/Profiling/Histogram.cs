namespace Hark.Tools.Profiling;

/// <summary>Percentiles of any number of durations, to within 1%, in fixed memory.</summary>
internal sealed class Histogram
{
    private const double ShortestSeconds = 1e-8, Growth = 1.01;

    private readonly long[] _bins = new long[2800];

    public long Count { get; private set; }

    public double Worst { get; private set; }

    public void Add(double seconds)
    {
        _bins[(int)Math.Clamp(Math.Log(seconds / ShortestSeconds, Growth), 0, _bins.Length - 1)]++;
        (Count, Worst) = (Count + 1, Math.Max(Worst, seconds));
    }

    /// <summary>The least duration that this percentage of them does not exceed; 0 when there are none.</summary>
    public double Percentile(double percent)
    {
        int bin = 0;
        for (long seen = _bins[0]; seen < Count * percent / 100; seen += _bins[bin])
        {
            bin++;
        }

        return Math.Min(Worst, ShortestSeconds * Math.Pow(Growth, bin + 1));
    }
}
