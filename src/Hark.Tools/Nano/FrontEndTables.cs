using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Nano;
using Hark.Training.Models;

namespace Hark.Tools.Nano;

/// <summary>Writes a model's front end as the tables and constants of the integer one.</summary>
internal static class FrontEndTables
{
    // The quiet that is decoded on each side of speech. The core keeps more, which here costs work and gains nothing.
    private const double MarginSeconds = 0.06;

    /// <summary>Writes every part from the <see cref="Logarithm"/> to the <see cref="FeatureMaker"/>.</summary>
    public static void Write(BundleWriter bundle, FeatureOptions features, float[] scales, BundleOptions options)
    {
        bundle.Fixed(
            0, Arrays.Of(Logarithm.TableLength, i => Logarithm.One * Math.Log(Logarithm.TableLength + i + 0.5)));
        WriteSpectrum(bundle, features);
        int Rows(double seconds) => (int)Math.Ceiling(Math.Round(seconds / features.FrameSeconds) / options.Stride);
        bundle.Add(features.SampleRate, options.Stride, options.Stride * features.HopSamples)
            .Add(Rows(MarginSeconds), Rows(2 * options.SpeechSeconds), Rows(options.SpeechSeconds));
        WriteCepstra(bundle, features, options.Stride);
        WriteDeltas(bundle, scales, options.Stride);
        WriteMean(bundle, features);
    }

    private static void WriteSpectrum(BundleWriter bundle, FeatureOptions features)
    {
        int bits = int.Log2(features.FftSize), length = features.WindowSamples, pairs = (length + 1) / 2;
        int quarter = features.FftSize / 4;
        double Hamming(int i) => i < length ? 0.54 - (0.46 * double.CosPi(2.0 * i / (length - 1))) : 0;
        int Reversed(int pair) => Enumerable.Range(0, bits - 1).Sum(bit => ((pair >> bit) & 1) << (bits - 2 - bit));
        bundle.Add(bits, pairs)
            .Fixed(PowerSpectrum.EmphasisBits, features.PreEmphasis)
            .Fixed(PowerSpectrum.TableBits, Arrays.Of(2 * pairs, Hamming))
            .Add(Arrays.Of(pairs, Reversed))
            .Fixed(PowerSpectrum.TableBits, Arrays.Of(quarter + 1, i => double.CosPi(0.5 * i / quarter)));
    }

    private static void WriteCepstra(BundleWriter bundle, FeatureOptions features, int stride)
    {
        bundle.Add(features.Filters, features.Cepstra);
        foreach ((int firstBin, float[] weights) in MelFilter.Bank(features))
        {
            double[] used = [.. weights.SkipWhile(weight => weight == 0).TakeWhile(weight => weight != 0)];
            bundle.Add(firstBin + Array.FindIndex(weights, weight => weight != 0), used.Length)
                .Fixed(CepstrumMaker.WeightBits, used);
        }

        double Kept(float memory) => Math.Pow(memory, stride);
        bundle.Add(features.RemoveNoise ? 1 : 0)
            .Fixed(NoiseRemover.RateBits, 1 - Kept(NoiseSuppressor.PowerMemory))
            .Fixed(NoiseRemover.RateBits, 1 - Kept(NoiseSuppressor.RisingMemory))
            .Fixed(NoiseRemover.RateBits, 1 - Kept(NoiseSuppressor.FallingMemory))
            .Fixed(NoiseRemover.RateBits, Kept(NoiseSuppressor.PeakDecay), NoiseSuppressor.PeakDecay)
            .Fixed(NoiseRemover.RateBits, NoiseSuppressor.MaskedShare)
            .Add((int)NoiseSuppressor.MaxGain, NoiseSuppressor.Neighbours);

        // Each row is symmetric or antisymmetric, so half of it is enough.
        foreach (float[] row in CepstrumBasis.Of(features))
        {
            bundle.Fixed(CepstrumMaker.BasisBits, [.. row[..((features.Filters + 1) / 2)]]);
        }
    }

    // The model's deltas are c[+2] - c[-2], and its double deltas c[+3] + c[-3] - c[+1] - c[-1]. Over rows, these
    // reaches and weights come nearest to them at the pace at which speech changes.
    private static void WriteDeltas(BundleWriter bundle, float[] scales, int stride)
    {
        (int deltaReach, double delta, int farReach, double far, double near) = stride switch
        {
            1 => (2, 1.0, 3, 1.0, -1.0),
            2 => (1, 1, 2, 0.3, 0.84),
            3 => (1, 0.75, 2, 0, 0.85),
            _ => (1, 0.57, 2, 0, 0.6),
        };
        double[] factors = [1, delta, 1];
        bundle.Add(deltaReach, farReach)
            .Fixed(FeatureMaker.WeightBits, far, near)
            .Fixed(FeatureMaker.ScaleBits, scales.Select((scale, d) => scale * factors[3 * d / scales.Length]));
    }

    private static void WriteMean(BundleWriter bundle, FeatureOptions features)
    {
        if (features.MeanPrior.Length == 0)
        {
            // With no weight on any prior, the mean is the plain one.
            bundle.Add(new int[5 + features.Cepstra]);
            return;
        }

        bundle.Fixed(0, CepstralMean.PriorFrames, CepstralMean.LevelPriorFrames, 100 * CepstralMean.LoudShare)
            .Fixed(CepstrumMaker.CepstrumBits, CepstralMean.LevelBias, CepstralMean.LoudAboveMean)
            .Fixed(CepstrumMaker.CepstrumBits, [.. features.MeanPrior]);
    }
}
