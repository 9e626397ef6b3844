namespace Hark.Nano;

/// <summary>
/// One window of samples to its power spectrum: pre-emphasis, the window, and a radix-4 FFT of half the size with the
/// even samples as real parts. An interpreter takes as long over 64 bits as over 32, so nothing is rescaled on the way.
/// </summary>
internal sealed class PowerSpectrum
{
    public const int MaxSize = 512, EmphasisBits = 10, TableBits = 14, PowerBits = 4;

    // Samples carry this many fraction bits through the FFT, and untangling its halves adds one.
    private const int SampleBits = 4, PowerShift = (2 * (SampleBits + 1)) - PowerBits;

    private readonly short[] _bundle;
    private readonly int _half, _firstQuarter, _emphasis, _window, _slots, _cosines;
    private readonly long[] _real, _imaginary;

    /// <summary>
    /// Reads log2 of the FFT's size, half the window's length, the pre-emphasis, the window, the bit-reversed slot of
    /// each pair of samples, and a quarter turn of cosines.
    /// </summary>
    public PowerSpectrum(BundleReader reader)
    {
        _bundle = reader.Words;
        int bits = reader.Next(6, 9);
        _half = 1 << (bits - 1);
        _firstQuarter = 2 - (bits & 1);
        WindowSamples = 2 * reader.Next(2, _half);
        _emphasis = reader.Next(0, 1 << EmphasisBits);
        _window = reader.Table(WindowSamples);
        _slots = reader.Table(WindowSamples / 2, 0, _half - 1);
        _cosines = reader.Table((_half / 2) + 1);
        _real = new long[Bins];
        _imaginary = new long[Bins];

        // Two multiplications a sample, twelve a butterfly and eight a pair of bins; a radix-2 pass has only sums.
        Operations = (2 * WindowSamples) + ((bits - 1) / 2 * 3 * _half) + (4 * _half) + ((_firstQuarter - 1) * _half);
    }

    public int WindowSamples { get; }

    public int Bins => _half + 1;

    /// <summary>The work of one call.</summary>
    public int Operations { get; }

    /// <summary>The power of each bin, with <see cref="PowerBits"/> fraction bits. Valid until the next call.</summary>
    /// <param name="samples">The recording.</param>
    /// <param name="start">The window's first sample.</param>
    /// <param name="offset">The recording's DC offset.</param>
    public long[] Of(short[] samples, int start, int offset)
    {
        Load(samples, start, offset);
        if (_firstQuarter == 2)
        {
            JoinPairs(_real);
            JoinPairs(_imaginary);
        }

        for (int quarter = _firstQuarter; quarter < _half; quarter *= 4)
        {
            for (int k = 0; k < quarter; k++)
            {
                JoinQuarters(quarter, k);
            }
        }

        Untangle();
        return _real;
    }

    // Half a turn is _half steps. The twiddles need from a quarter turn back to three quarters on.
    private int Cos(int step) => step <= _half / 2
        ? _bundle[_cosines + (step < 0 ? -step : step)]
        : -_bundle[_cosines + (step < _half ? _half - step : step - _half)];

    private int Sin(int step) => Cos(step - (_half / 2));

    private void Load(short[] samples, int start, int offset)
    {
        const int Shift = EmphasisBits + TableBits - SampleBits;
        short[] bundle = _bundle;
        long[] real = _real, imaginary = _imaginary;
        Array.Clear(real, 0, _half);
        Array.Clear(imaginary, 0, _half);
        int emphasis = _emphasis, bias = offset * ((1 << EmphasisBits) - emphasis);
        int odd = samples[start == 0 ? 0 : start - 1], window = _window, slots = _slots;
        for (int i = start, end = start + WindowSamples; i < end; i += 2, window += 2)
        {
            int slot = bundle[slots++], even = samples[i];
            real[slot] = ((long)((even << EmphasisBits) - (emphasis * odd) - bias) * bundle[window]) >> Shift;
            odd = samples[i + 1];
            imaginary[slot] = ((long)((odd << EmphasisBits) - (emphasis * even) - bias) * bundle[window + 1]) >> Shift;
        }
    }

    private void JoinPairs(long[] parts)
    {
        for (int i = 0, end = _half; i < end; i += 2)
        {
            long first = parts[i], second = parts[i + 1];
            parts[i] = first + second;
            parts[i + 1] = first - second;
        }
    }

    // The butterflies of one pass that share their twiddles, which are therefore fetched once.
    private void JoinQuarters(int quarter, int k)
    {
        long[] re = _real, im = _imaginary;
        int step = k * _half / (2 * quarter);
        long cos1 = Cos(step), sin1 = Sin(step), cos2 = Cos(2 * step), sin2 = Sin(2 * step);
        long cos3 = Cos(3 * step), sin3 = Sin(3 * step);
        for (int a = k, end = _half; a < end; a += 4 * quarter)
        {
            int b = a + quarter, c = b + quarter, d = c + quarter;
            long bRe = re[b], bIm = im[b], cRe = re[c], cIm = im[c], dRe = re[d], dIm = im[d];
            if (k != 0)
            {
                long turned = ((bRe * cos2) + (bIm * sin2)) >> TableBits;
                bIm = ((bIm * cos2) - (bRe * sin2)) >> TableBits;
                bRe = turned;
                turned = ((cRe * cos1) + (cIm * sin1)) >> TableBits;
                cIm = ((cIm * cos1) - (cRe * sin1)) >> TableBits;
                cRe = turned;
                turned = ((dRe * cos3) + (dIm * sin3)) >> TableBits;
                dIm = ((dIm * cos3) - (dRe * sin3)) >> TableBits;
                dRe = turned;
            }

            long aRe = re[a], aIm = im[a];
            re[a] = aRe + bRe + cRe + dRe;
            im[a] = aIm + bIm + cIm + dIm;
            re[b] = aRe - bRe + cIm - dIm;
            im[b] = aIm - bIm - cRe + dRe;
            re[c] = aRe + bRe - cRe - dRe;
            im[c] = aIm + bIm - cIm - dIm;
            re[d] = aRe - bRe - cIm + dIm;
            im[d] = aIm - bIm + cRe - dRe;
        }
    }

    // Bins k and half - k both come from the spectra of the even and the odd samples at k.
    private void Untangle()
    {
        short[] bundle = _bundle;
        long[] re = _real, im = _imaginary;
        re[_half] = re[0];
        im[_half] = im[0];
        for (int low = 0, high = _half, cosines = _cosines, sines = cosines + (high / 2); low <= high; low++, high--)
        {
            long cos = bundle[cosines + low], sin = bundle[sines - low];
            long evenRe = re[low] + re[high], evenIm = im[low] - im[high];
            long oddRe = im[low] + im[high], oddIm = re[high] - re[low];
            long turnedRe = ((oddRe * cos) + (oddIm * sin)) >> TableBits;
            long turnedIm = ((oddIm * cos) - (oddRe * sin)) >> TableBits;
            long x = evenRe + turnedRe, y = evenIm + turnedIm;
            re[low] = ((x * x) + (y * y)) >> PowerShift;
            x = evenRe - turnedRe;
            y = evenIm - turnedIm;
            re[high] = ((x * x) + (y * y)) >> PowerShift;
        }
    }
}
