using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Tools.Nano;

namespace Hark.Nano.Tests;

public sealed class FrontEndTests
{
    [Fact]
    public void Logarithms_are_within_a_hundredth()
    {
        var log = new Logarithm(Open(new FeatureOptions()));
        var random = new Random(1);
        Assert.All(
            Arrays.Of(2000, i => i < 200 ? i + 1 : 1 + (random.NextInt64() >> random.Next(1, 62))),
            value => Assert.Equal(Math.Log(value), log.Of(value) / (double)Logarithm.One, 0.012));
    }

    [Theory]
    [InlineData(8000, 256, 20, true, 300)]
    [InlineData(8000, 256, 20, false, 30)]
    [InlineData(16000, 512, 25, true, 32000)]
    [InlineData(16000, 512, 25, false, 3000)]
    public void Cepstra_are_close_to_the_cores(int rate, int fftSize, int filters, bool removeNoise, int loudness)
    {
        var options = new FeatureOptions
        {
            SampleRate = rate,
            FftSize = fftSize,
            WindowSamples = fftSize * 205 / 256,
            HopSamples = rate / 100,
            Filters = filters,
            HighHz = 0.45f * rate,
            RemoveNoise = removeNoise,
            RemoveOffset = false,
        };
        var random = new Random(2);
        short[] samples = Arrays.Of((rate / 2) + 1, i => (short)(
            loudness * (0.6 + (0.4 * Math.Sin(40.0 * i / rate)))
            * (random.NextDouble() - 0.5 + (0.5 * Math.Sin(1e-4 * i * i)))));
        var listener = new Training.Corpora.FeatureExtractor(options, new EnergyDetector(filters), keepsSilence: true);
        listener.Hear(Array.ConvertAll(samples, sample => (float)sample), rate);

        BundleReader reader = Open(options);
        var log = new Logarithm(reader);
        var spectrum = new PowerSpectrum(reader);
        _ = new SpeechFinder(reader, log, spectrum.WindowSamples);
        var maker = new CepstrumMaker(reader, log, spectrum.Bins);
        short[] cepstra = new short[maker.Cepstra];
        List<double> errors = [];
        for (int frame = 0; frame < listener.Utterance.Count; frame++)
        {
            maker.Make(spectrum.Of(samples, frame * options.HopSamples, 0), frame == 0, cepstra, 0);
            float[] expected = listener.Features.Cepstra(frame).ToArray();
            errors.AddRange(cepstra.Select((value, c) =>
                Math.Abs(Math.ScaleB(value, -CepstrumMaker.CepstrumBits) - expected[c])));
        }

        // Cepstra vary by about ten.
        Assert.InRange(errors.Average(), 0, 0.15);
    }

    private static BundleReader Open(FeatureOptions options)
    {
        var writer = new BundleWriter();
        FrontEndTables.Write(writer, options, Arrays.Of(options.Dimensions, _ => 1f), new BundleOptions { Stride = 1 });
        return new BundleReader(writer.Finish());
    }
}
