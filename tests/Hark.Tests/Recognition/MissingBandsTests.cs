using Hark.Core.Features;

namespace Hark.Tests.Recognition;

public class MissingBandsTests
{
    private static readonly FeatureOptions Options = Model.English.Acoustics.Features;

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

    private static float[] Filled(string phone)
    {
        float[] bands = [.. Enumerable.Repeat(10f, Options.Filters)];
        byte[] costs = [.. Model.English.Acoustics.Phones.Names.Select(name => (byte)(name == phone ? 0 : 255))];
        new MissingBands(Options, 8000).Fill(new Frame { Bands = bands, PhoneCosts = costs });
        return bands;
    }
}
