using Hark.Core.Numerics;
using Hark.Core.Signal;

namespace Hark.Core.Tests;

public class PreRollTests
{
    private const int Rate = 8000, NoiseLength = 640;

    [Theory]
    [InlineData(3)]
    [InlineData(900)]
    [InlineData(4000)]
    public void A_steady_sound_passes_unchanged(int length)
    {
        float[] steady = Tone(length, _ => 1000);

        Assert.Equal(steady, Through(steady, chunk: 77));
    }

    [Theory]
    [InlineData(900)]
    [InlineData(4000)]
    public void A_rising_sound_gets_the_same_faint_noise_however_it_is_cut(int length)
    {
        float[] rising = Tone(length, at => 100 + at);

        float[] whole = Through(rising, chunk: length);

        Assert.Equal(rising, whole[NoiseLength..]);
        Assert.InRange(whole[..NoiseLength].Max(Math.Abs), 1, 10);
        Assert.Equal(whole, Through(rising, chunk: 1));
    }

    private static float[] Tone(int length, Func<int, float> amplitude) =>
        Arrays.Of(length, at => amplitude(at) * MathF.Sin(at));

    private static float[] Through(float[] samples, int chunk)
    {
        (var preRoll, List<float> passed) = (new PreRoll(Rate), []);
        foreach (float[] some in samples.Chunk(chunk))
        {
            ReadOnlySpan<float> rest = some;
            preRoll.Hold(ref rest);
            passed.AddRange([.. preRoll.Ready, .. rest]);
            preRoll.Advance(preRoll.Ready.Length);
        }

        preRoll.Release();
        return [.. passed, .. preRoll.Ready];
    }
}
