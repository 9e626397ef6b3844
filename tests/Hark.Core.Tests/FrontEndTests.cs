using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Core.Signal;

namespace Hark.Core.Tests;

public class FrontEndTests
{
    [Theory]
    [InlineData(64)]
    [InlineData(256)]
    [InlineData(512)]
    public void The_power_spectrum_is_that_of_a_plain_Fourier_transform(int size)
    {
        var random = new Random(size);
        var fft = new Fft(size);
        float[] samples = [.. Enumerable.Range(0, size * Vector<float>.Count).Select(_ => random.NextSingle() - 0.5f)];
        MemoryMarshal.Cast<float, Vector<float>>(samples).CopyTo(fft.Samples);
        var bins = new Vector<float>[(size / 2) + 1];

        fft.Power(bins);

        for (int k = 0; k < bins.Length; k++)
        {
            int lane = k % Vector<float>.Count;
            Complex sum = Enumerable.Range(0, size).Aggregate(Complex.Zero, (total, n) =>
                total + Complex.FromPolarCoordinates(
                    samples[(n * Vector<float>.Count) + lane], -Math.Tau * k * n / size));
            Assert.Equal(sum.Magnitude * sum.Magnitude, bins[k][lane], 1e-3);
        }
    }

    [Fact]
    public void Fast_logarithms_and_exponentials_keep_five_digits()
    {
        for (float x = -40; x < 40; x += 0.0137f)
        {
            Assert.Equal(1, FastMath.Exp(new Vector<float>(x))[0] / Math.Exp(x), 1e-5);
            Assert.Equal(x, FastMath.Log(new Vector<float>(MathF.Exp(x)))[0], 2e-5);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Cepstra_are_those_of_sphinx_fe(bool removeNoise)
    {
        string raw = Needs.Installed("/usr/share/pocketsphinx/test/data/goforward.raw", "pocketsphinx-testdata");
        using var scratch = new Scratch();
        Run.Program(Needs.Program("sphinx_fe", "sphinxbase-utils"), [
            "-i", raw, "-raw", "yes", "-o", scratch.PathOf("cepstra"), "-ofmt", "text",
            "-samprate", "16000", "-lowerf", "130",
            "-upperf", "6800", "-nfilt", "25", "-transform", "dct", "-lifter", "22", "-remove_silence", "no",
            "-remove_noise", removeNoise ? "yes" : "no"]);
        float[][] expected = [.. File.ReadLines(scratch.PathOf("cepstra")).Select(line =>
            line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(x => float.Parse(x, CultureInfo.InvariantCulture))
                .ToArray())];
        float[] samples = Array.ConvertAll(
            MemoryMarshal.Cast<byte, short>(File.ReadAllBytes(raw)).ToArray(), sample => (float)sample);

        List<float[]> actual = Cepstra(
            new FeatureOptions { RemoveNoise = removeNoise, RemoveOffset = false }, 16000, samples, 4096);

        // Sphinx pads a last partial window, and takes the sample before the first for zero.
        Assert.InRange(expected.Length - actual.Count, 0, 1);
        Assert.All(
            actual.Zip(expected).Skip(1),
            pair => Assert.Equal(pair.Second, pair.First, (a, b) => Math.Abs(a - b) < 0.05));
    }

    [Theory]
    [InlineData(16000)]
    [InlineData(8000)]
    [InlineData(44100)]
    public void Chunking_never_changes_a_frame(int rate)
    {
        float[] samples = Noise(rate / 2, seed: rate);
        List<float[]> whole = Cepstra(new FeatureOptions(), rate, samples, samples.Length);

        Assert.Equal(48, whole.Count);
        Assert.All([1, 333, 4096], chunk => Assert.Equal(whole, Cepstra(new FeatureOptions(), rate, samples, chunk)));
    }

    [Fact]
    public void A_DC_offset_does_not_reach_the_cepstra()
    {
        float[] samples = Noise(4000, seed: 1);

        List<float[]> plain = Cepstra(new FeatureOptions(), 16000, samples, 4096);
        List<float[]> offset = Cepstra(new FeatureOptions(), 16000, Array.ConvertAll(samples, x => x + 12000), 4096);

        Assert.All(plain.Zip(offset), pair => Assert.Equal(pair.First, pair.Second, (a, b) => Math.Abs(a - b) < 0.01));
    }

    [Fact]
    public void Tones_of_equal_power_have_about_the_same_amplitude_in_spite_of_pre_emphasis()
    {
        static float AmplitudeAt(float hz)
        {
            var options = new FeatureOptions { RemoveNoise = false };
            var frontEnd = new FrontEnd(options, options.SampleRate, new EnergyDetector(options.Filters));
            ReadOnlySpan<float> tone = Arrays.Of(4000, i => 1000 * float.SinPi(2 * hz * i / options.SampleRate));
            Assert.True(frontEnd.TryRead(ref tone, out Frame frame));
            return frame.Amplitude;
        }

        Assert.All([500f, 1000, 5000], hz => Assert.InRange(AmplitudeAt(hz) / AmplitudeAt(2500), 0.75, 1.25));
    }

    [Fact]
    public void Only_the_frames_near_speech_are_kept_and_they_keep_their_times()
    {
        var utterance = new Utterance(bands: 1, new EnergyDetector(1), maxFrames: 1000);
        for (int time = 0; time < 5000; time++)
        {
            utterance.Add(
                new Frame
                {
                    Bands = new float[] { time },
                    Speech = time is (>= 1000 and < 1050) or (>= 3007 and < 3020) ? 1 : 0,
                });
        }

        long[] times = [.. Enumerable.Range(0, utterance.Count).Select(utterance.Time)];
        int margin = Utterance.MarginFrames;
        Assert.Equal(
            [.. Enumerable.Range(1000 - margin, 50 + (2 * margin)),
                .. Enumerable.Range(3007 - margin, 13 + (2 * margin))],
            times);
        Assert.Equal(
            times, Enumerable.Range(0, utterance.Count).Select(frame => (long)utterance.LogEnergies(frame)[0]));
    }

    private static float[] Noise(int length, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(_ => (float)random.Next(-100, 100))];
    }

    private static List<float[]> Cepstra(FeatureOptions options, int rate, float[] samples, int chunk)
    {
        var frontEnd = new FrontEnd(options, rate, new EnergyDetector(options.Filters));
        var utterance =
            new Utterance(options.Filters, new EnergyDetector(options.Filters), 1000) { KeepsSilence = true };
        foreach (float[] some in samples.Chunk(chunk))
        {
            for (ReadOnlySpan<float> rest = some; frontEnd.TryRead(ref rest, out Frame frame);)
            {
                utterance.Add(frame);
            }
        }

        while (frontEnd.TryFlush(out Frame frame))
        {
            utterance.Add(frame);
        }

        var reader = new FeatureReader(options, utterance);
        reader.Prepare();
        return
        [
            .. Enumerable.Range(0, utterance.Count).Select(frame => reader.Cepstra(frame)[..options.Cepstra].ToArray()),
        ];
    }
}
