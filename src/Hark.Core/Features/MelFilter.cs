namespace Hark.Core.Features;

/// <summary>One triangular filter: the weights of the FFT bins from <paramref name="FirstBin"/> on.</summary>
internal sealed record MelFilter(int FirstBin, float[] Weights)
{
    /// <summary>Sphinx's filter bank: triangles of unit area, evenly spaced in mels, with corners moved onto bins.</summary>
    public static MelFilter[] Bank(FeatureOptions options)
    {
        double binHz = options.SampleRate / (double)options.FftSize;
        int Corner(int index) => (int)((CornerHz(options, index) / binHz) + 0.5);

        var bank = new MelFilter[options.Filters];
        for (int i = 0; i < bank.Length; i++)
        {
            int left = Corner(i), centre = Corner(i + 1), right = Corner(i + 2);
            float[] weights = new float[right - left + 1];
            for (int bin = left; bin <= right; bin++)
            {
                double height = bin == centre ? 1
                    : bin < centre ? (bin - left) / (double)(centre - left) : (right - bin) / (double)(right - centre);
                weights[bin - left] = (float)(height * 2 / (Math.Max(1, right - left) * binHz));
            }

            bank[i] = new MelFilter(left, weights);
        }

        return bank;
    }

    /// <summary>Filter i rises from corner i, peaks at corner i + 1 and ends at corner i + 2.</summary>
    public static double CornerHz(FeatureOptions options, int index)
    {
        double low = Math.Log(1 + (options.LowHz / 700.0)), high = Math.Log(1 + (options.HighHz / 700.0));
        return 700 * (Math.Exp(low + ((high - low) * index / (options.Filters + 1))) - 1);
    }
}
