using Hark.Core.Signal;

namespace Hark.Core.Tests;

public class ResamplerTests
{
    public static TheoryData<int, int> Rates => new()
    {
        { 8000, 16000 }, { 11025, 16000 }, { 44100, 16000 }, { 48000, 16000 }, { 192000, 8000 }, { 8000, 192000 },
        { 16001, 16000 }, { 191999, 8001 },
    };

    [Theory]
    [MemberData(nameof(Rates))]
    public void A_tone_in_the_pass_band_keeps_its_level_and_phase(int from, int to)
    {
        foreach (double hertz in new[] { 200, 0.43 * Math.Min(from, to) })
        {
            float[] output = Resampler.Convert(Tone(hertz, from), from, to);
            float[] ideal = Tone(hertz, to);

            Assert.InRange(output.Length - ideal.Length, 0, 1);
            Assert.All(Middle(output), i => Assert.Equal(ideal[i], output[i], 0.001));
        }
    }

    [Theory]
    [InlineData(44100, 8400)]
    [InlineData(48000, 9000)]
    [InlineData(191999, 15000)]
    public void A_tone_above_the_new_Nyquist_frequency_is_70_dB_down(int from, double hertz)
    {
        float[] output = Resampler.Convert(Tone(hertz, from), from, 16000);

        Assert.All(Middle(output), i => Assert.Equal(0, output[i], 0.00032));
    }

    [Theory]
    [MemberData(nameof(Rates))]
    [InlineData(16000, 16000)]
    public void Any_chunking_gives_the_same_bits_after_a_reset_without_allocating(int from, int to)
    {
        var random = new Random(from);
        float[] input = [.. Enumerable.Range(0, 5000).Select(_ => random.NextSingle())];
        float[] expected = Resampler.Convert(input, from, to);
        float[] output = new float[expected.Length + 100];
        var resampler = new Resampler(from, to);
        resampler.Process(input, output, out _);
        resampler.Reset();

        long before = GC.GetAllocatedBytesForCurrentThread();
        int written = 0;
        for (int at = 0; at < input.Length;)
        {
            Span<float> chunk = input.AsSpan(at, Math.Min(random.Next(300), input.Length - at));
            written += resampler.Process(chunk, output.AsSpan(written, random.Next(100)), out int consumed);
            at += consumed;
        }

        while (resampler.Flush(output.AsSpan(written, 7)) is > 0 and var flushed)
        {
            written += flushed;
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(expected, output[..written]);
    }

    private static float[] Tone(double hertz, int rate) =>
        [.. Enumerable.Range(0, rate / 10).Select(i => (float)double.SinPi(2 * hertz * i / rate))];

    private static IEnumerable<int> Middle(float[] samples) => Enumerable.Range(samples.Length / 4, samples.Length / 2);
}
