using System.Numerics.Tensors;
using Hark.Core.Features;
using Hark.Core.Signal;

namespace Hark.Tests.Recognition;

public class MissingBandsTests
{
    private static readonly FeatureOptions Options = Speech.CepstralModel.Acoustics.Features;

    [Fact]
    public void Inverted_cepstra_transform_back_to_themselves()
    {
        var random = new Random(1);
        var transform = new CepstrumTransform(Options);
        float[] cepstra = [.. Enumerable.Range(0, Options.Cepstra).Select(_ => (float)random.Next(-30, 30))];
        float[] bands = new float[Options.Filters], back = new float[transform.Width];

        transform.Invert(cepstra, bands);
        transform.Apply(bands, back);

        Assert.Equal(cepstra, back[..cepstra.Length], (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void Above_a_telephone_band_a_hiss_gets_more_energy_than_a_vowel()
    {
        float[] hiss = Filled("S"), vowel = Filled("IY");

        Assert.All(hiss[..19], band => Assert.Equal(10, band));
        Assert.All(hiss.Zip(vowel).Skip(21), band => Assert.True(band.First > band.Second + 1));
    }

    [Fact]
    public void Levelling_forgets_most_of_what_was_filled_in_and_keeps_what_was_heard()
    {
        float[][] levelling = new MissingBands(Options, 8000).Levelling!;
        float[] voiced = Filled("IY");
        voiced.AsSpan(2, 6).Fill(14);
        float[] hiss = Cepstra(Filled("S")), vowel = Cepstra(Filled("IY")), voice = Cepstra(voiced);
        double Kept(float[] a, float[] b)
        {
            float[] difference = [.. a.Zip(b, (x, y) => x - y)];
            return TensorPrimitives.Norm<float>([.. levelling.Select(row => TensorPrimitives.Dot(row, difference))])
                / TensorPrimitives.Norm(difference);
        }

        Assert.InRange(Kept(hiss, vowel), 0, 0.25);
        Assert.InRange(Kept(voice, vowel), 0.9, 1.1);
        Assert.Null(new MissingBands(Options, 15_000).Levelling);
    }

    private static float[] Cepstra(float[] bands)
    {
        var transform = new CepstrumTransform(Options);
        float[] cepstra = new float[transform.Width];
        transform.Apply(bands, cepstra);
        return cepstra[..Options.Cepstra];
    }

    private static float[] Filled(string phone)
    {
        float[] bands = [.. Enumerable.Repeat(10f, Options.Filters)];
        byte[] costs = [.. Speech.CepstralModel.Acoustics.Phones.Names.Select(name => (byte)(name == phone ? 0 : 255))];
        new MissingBands(Options, 8000).Fill(new Frame { Bands = bands, PhoneCosts = costs });
        return bands;
    }
}
