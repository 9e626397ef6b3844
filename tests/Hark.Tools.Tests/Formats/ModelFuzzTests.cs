using Hark.Core.Storage;
using Hark.IO.Audio;
using Hark.IO.Text;
using Hark.Phonetics.Pronouncing;
using Hark.Tools.Lexicons;
using static Hark.Tools.Tests.Formats.KeptFiles;

namespace Hark.Tools.Tests.Formats;

/// <summary>Damage under valid checksums, in every kind of section, and then the use that trusts it.</summary>
public class ModelFuzzTests
{
    private static readonly float[] Speech = AudioReader.ReadAll(Recording, 16000);

    [Theory]
    [InlineData("words.hark", "FEAT PHON MIXT SRCH CONF UNIT LEXT", "lights on\nopen")]
    [InlineData("syllables.hark", "PHON MIXT UNIT LEXT", "lights on\nno clothes")]
    [InlineData("ngrams.hark", "NGRM SRCH", "")]
    [InlineData("htk.hark", "FEAT PHON MIXT", "sound")]
    [InlineData("compiled.hark", "FEAT PHON MIXT SNET CONF NETW RULE", "")]
    public void A_damaged_model_is_refused_or_recognizes_something(string name, string tags, string phrases)
    {
        ModelFile sound = Model.ReadFile(PathOf(name));
        Fuzz.Run(25 * tags.Split(' ').Length, random =>
        {
            Recognizer recognizer = Open(
                Damage(sound, tags, random), phrases, new() { Alternatives = 1, MaxSeconds = 2, Threshold = 0 });
            recognizer.Hear(Speech);
            recognizer.Partial();
            RecognitionResult result = recognizer.Finish();

            Assert.InRange(result.Confidence, 0, 1);
            Assert.NotEmpty(JsonText.Object(json => Recognition.ResultText.Write(json, result)));
        });
    }

    [Fact]
    public void A_damaged_lexicon_is_refused_or_pronounces_something()
    {
        ModelFile sound = Model.ReadFile(PathOf("lexicon.hark"));
        Fuzz.Run(600, random =>
        {
            var lexicon = new Lexicon(Damage(sound, "LEXT LEXF LEXG", random));
            var pronouncer = new Pronouncer(lexicon, null, alwaysGeneralize: true);
            Array.ForEach(["tins", "ban", "snit", "tab bit"], word => pronouncer.Pronounce(word));
            Assert.StartsWith("digraph", new TransducerExport(lexicon.Transducer, "damaged.hark").ToGraphviz());
        });
    }

    private static ModelFile Damage(ModelFile sound, string tags, Random random)
    {
        string tag = random.GetItems(tags.Split(' '), 1)[0];
        return new ModelFile(sound.With(tag, Fuzz.Bytes(sound.ToSections()[tag].Span, random)), "damaged.hark");
    }
}
