using Hark.Core.Features;
using Hark.Core.Numerics;

namespace Hark.Training.Models;

internal static class CepstrumBasis
{
    /// <summary>The front end's transform as a matrix, [cepstrum][band]. Its rows are orthogonal.</summary>
    public static float[][] Of(FeatureOptions options)
    {
        var transform = new CepstrumTransform(options);
        float[][] ofBand = Arrays.Of(options.Filters, band =>
        {
            float[] cepstra = new float[transform.Width];
            transform.Apply(Arrays.Of(options.Filters, other => other == band ? 1f : 0), cepstra);
            return cepstra;
        });
        return Arrays.Of(options.Cepstra, c => Array.ConvertAll(ofBand, cepstra => cepstra[c]));
    }
}
