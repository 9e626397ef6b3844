using Hark.Core.Storage;
using static Hark.Tests.Recognition.Speech;

namespace Hark.Tests.Recognition;

public class DamagedModelTests
{
    [Theory]
    [InlineData("FEAT")]
    [InlineData("PHON")]
    [InlineData("MIXT")]
    [InlineData("BNET")]
    [InlineData("VERI")]
    [InlineData("SNET")]
    [InlineData("TAST")]
    [InlineData("CONF")]
    [InlineData("SRCH")]
    public void A_damaged_section_with_a_valid_checksum_is_refused_or_harmless(string tag)
    {
        var random = new Random(tag[0]);
        short[] speech = Sample("lights-on")[..Rate];
        Model sound = Model.English.File.Has(tag) ? Model.English : CepstralModel;
        Grammar grammar = sound.Grammar ?? Grammar.Parse("turn on\nturn off");
        int refused = 0;
        for (int trial = 0; trial < 30; trial++)
        {
            OrderedDictionary<string, ReadOnlyMemory<byte>> sections = sound.File.ToSections();
            byte[] bytes = sections[tag].ToArray();

            // Sizes and counts lie near the start, so that is where most of the damage goes.
            int at = (int)Math.Pow(bytes.Length - 4, random.NextDouble()) & ~3;
            int extreme = random.GetItems([0, 1, -1, 255, 65535, int.MaxValue, int.MinValue, random.Next()], 1)[0];
            BitConverter.GetBytes(extreme).CopyTo(bytes, at);
            sections[tag] = trial == 0 ? bytes[..^4] : bytes;

            Exception? fault = Record.Exception(() =>
                new Recognizer(new Model(new ModelFile(ModelFile.Pack(sections), "m.hark")), grammar).PushAll(speech));

            Assert.True(fault is null or HarkException, $"byte {at}: {fault}");
            refused += fault is null ? 0 : 1;
        }

        Assert.NotEqual(0, refused);
    }
}
