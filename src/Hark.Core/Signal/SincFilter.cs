namespace Hark.Core.Signal;

/// <summary>
/// The resampler's low-pass filter: a windowed sinc, tabulated at fractions of an input sample. It is flat to 86% of
/// the lower Nyquist frequency and 70 dB down from 105%. Immutable.
/// </summary>
internal sealed class SincFilter
{
    private const int TapsAtLowerRate = 64;
    private const double CutoffOfNyquist = 0.96;

    // Two of the widest vectors, so that the dot product has no tail.
    private const int TapMultiple = 32;

    // A ratio that needs a larger table gets fewer phases, and the resampler interpolates between them.
    private const int MaxCoefficients = 32768;

    // A run over many files meets the same pair of rates again and again.
    private static SincFilter? _latest;

    private readonly float[] _rows;

    private SincFilter(int up, int down)
    {
        double bandwidth = Math.Min(1, (double)up / down);
        (Up, Down) = (up, down);
        Taps = (int)Math.Ceiling(TapsAtLowerRate / bandwidth / TapMultiple) * TapMultiple;
        Phases = Math.Min(up, MaxCoefficients / Taps);
        _rows = new float[(Phases + 1) * Taps];

        // The last row mirrors the first, and so on inwards.
        for (int i = 0; i < _rows.Length / 2; i++)
        {
            double time = (i % Taps) - ((Taps / 2) - 1) - ((double)(i / Taps) / Phases);
            double cutoff = bandwidth * CutoffOfNyquist;
            double sinc = time == 0 ? cutoff : double.SinPi(cutoff * time) / (Math.PI * time);
            _rows[i] = _rows[^(i + 1)] = (float)(sinc * Blackman(2 * time / Taps));
        }
    }

    /// <summary>Output rate over input rate is <see cref="Up"/> / <see cref="Down"/>, in lowest terms.</summary>
    public int Up { get; }

    public int Down { get; }

    public int Taps { get; }

    public int Phases { get; }

    public static SincFilter For(int fromRate, int toRate)
    {
        int common = fromRate;
        for (int rest = toRate; rest != 0;)
        {
            (common, rest) = (rest, common % rest);
        }

        (int up, int down) = (toRate / common, fromRate / common);
        return _latest is { } known && (known.Up, known.Down) == (up, down) ? known : _latest = new(up, down);
    }

    /// <summary>The taps for a delay of <paramref name="phase"/> / <see cref="Phases"/>, up to and with 1.</summary>
    public ReadOnlySpan<float> Row(int phase) => _rows.AsSpan(phase * Taps, Taps);

    private static double Blackman(double fromMiddle)
    {
        double cosine = double.CosPi(fromMiddle);
        return 0.34 + (0.5 * cosine) + (0.16 * cosine * cosine);
    }
}
