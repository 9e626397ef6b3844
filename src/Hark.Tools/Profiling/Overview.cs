using Hark.Core.Diagnostics;

namespace Hark.Tools.Profiling;

/// <summary>
/// The cost of a recording of any length, in a fixed number of bins. When they run out, each two become one.
/// </summary>
internal sealed class Overview
{
    private const int MaxBins = 512;

    // A bin holds the seconds of each stage, and then the number of results.
    private static readonly int Stages = StageNames.All.Length, Width = Stages + 1;

    private readonly double[] _bins = new double[MaxBins * Width];

    /// <summary>
    /// The frames in a bin. The front end works on several at once, so it starts at a multiple of those.
    /// </summary>
    public long BinFrames { get; private set; } = 8;

    public double Seconds(int bin, Stage stage) => _bins[(bin * Width) + (int)stage];

    public bool HasResult(int bin) => _bins[(bin * Width) + Stages] > 0;

    public void Charge(long frame, Stage stage, double seconds) => BinOf(frame)[(int)stage] += seconds;

    public void AddResult(long frame) => BinOf(frame)[Stages]++;

    private Span<double> BinOf(long frame)
    {
        for (; frame >= MaxBins * BinFrames; BinFrames *= 2)
        {
            for (int i = 0; i < _bins.Length; i++)
            {
                int first = (2 * (i / Width) * Width) + (i % Width);
                _bins[i] = first < _bins.Length ? _bins[first] + _bins[first + Width] : 0;
            }
        }

        return _bins.AsSpan((int)(frame / BinFrames) * Width, Width);
    }
}
