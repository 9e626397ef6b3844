namespace Hark.Core.Features;

/// <summary>One triangular filter: the weights of the FFT bins from <paramref name="FirstBin"/> on.</summary>
internal sealed record MelFilter(int FirstBin, float[] Weights)
{
    /// <summary>
    /// Sphinx's filter bank: triangles evenly spaced in mels, as a rule of unit area and with corners moved onto bins.
    /// </summary>
    public static MelFilter[] Bank(FeatureOptions options)
    {
        double binHz = options.SampleRate / (double)options.FftSize;
        (bool rounds, bool hasUnitArea) = (options.Sphinx?.RoundsFilters ?? true, options.Sphinx?.HasUnitArea ?? true);
        int reach = options.Sphinx is { DoublesBandwidth: true } ? 2 : 1;
        double Corner(int index) => CornerHz(options, index) / binHz is var bin && rounds ? (int)(bin + 0.5) : bin;

        var bank = new MelFilter[options.Filters];
        for (int i = 0; i < bank.Length; i++)
        {
            double left = Corner(i + 1 - reach), centre = Corner(i + 1), right = Corner(i + 1 + reach);
            int first = (int)Math.Ceiling(left);
            float[] weights = new float[Math.Max(0, (int)right - first + 1)];
            for (int bin = first; bin <= right; bin++)
            {
                double height = bin == centre ? 1
                    : bin < centre ? (bin - left) / (centre - left) : (right - bin) / (right - centre);
                weights[bin - first] = (float)(hasUnitArea ? height * 2 / (Math.Max(1, right - left) * binHz) : height);
            }

            bank[i] = new MelFilter(first, weights);
        }

        return bank;
    }

    /// <summary>HTK's filter bank: triangles of unit height, whose sides are straight on the mel scale.</summary>
    public static MelFilter[] HtkBank(FeatureOptions options)
    {
        double binHz = options.SampleRate / (double)options.FftSize;
        int firstBin = (int)((options.LowHz / binHz) + 1.5), endBin = (int)((options.HighHz / binHz) + 0.5);
        var bank = new MelFilter[options.MelFilters];
        for (int i = 0; i < bank.Length; i++)
        {
            double left = CornerHz(options, i), centre = CornerHz(options, i + 1), right = CornerHz(options, i + 2);
            int first = Math.Max(firstBin, (int)Math.Ceiling(left / binHz));
            int end = Math.Min(endBin, (int)(right / binHz) + 1);
            float[] weights = new float[Math.Max(end - first, 0)];
            for (int bin = first; bin < end; bin++)
            {
                double fromPeak =
                    Math.Log((700 + (bin * binHz)) / (700 + centre)) / Math.Log((700 + right) / (700 + centre));
                weights[bin - first] = (float)(1 - Math.Abs(fromPeak));
            }

            bank[i] = new MelFilter(first, weights);
        }

        return bank;
    }

    /// <summary>
    /// What a band's energy counts for in the power of a voice. Pre-emphasis is undone, or a clink would be louder than
    /// "don't"; but not in the rumble below the voice.
    /// </summary>
    public static float PowerWeight(FeatureOptions options, int band)
    {
        const double RumbleHz = 300;
        double Emphasis(double hz) => 1 + Math.Pow(options.PreEmphasis, 2)
            - (2 * options.PreEmphasis * double.CosPi(2 * hz / options.SampleRate));
        double width = CornerHz(options, band + 2) - CornerHz(options, band);
        return (float)(width / (Emphasis(CornerHz(options, band + 1)) + Emphasis(RumbleHz)));
    }

    /// <summary>Filter i rises from corner i, peaks at corner i + 1 and ends at corner i + 2.</summary>
    public static double CornerHz(FeatureOptions options, int index)
    {
        double low = Math.Log(1 + (options.LowHz / 700.0)), high = Math.Log(1 + (options.HighHz / 700.0));
        return 700 * (Math.Exp(low + ((high - low) * index / (options.MelFilters + 1))) - 1);
    }
}
