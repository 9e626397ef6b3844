using Hark.Core.Numerics;
using Hark.IO.Audio;
using Hark.Nano;
using Hark.Phonetics.Pronouncing;
using static Hark.Tools.Tests.Formats.KeptFiles;

namespace Hark.Tools.Tests.Formats;

/// <summary>Users keep such files. When a test fails, mend the reader: the files must not be made again.</summary>
public class Version1Tests
{
    [Theory]
    [InlineData("words.hark")]
    [InlineData("syllables.hark")]
    [InlineData("ngrams.hark")]
    [InlineData("compiled.hark")]
    public void A_model_still_accepts_its_phrase(string name) => Assert.Equal(
        "lights on", Open(Model.ReadFile(PathOf(name)), "open\nclose\nlights on", new()).Recognize(Recording).Text);

    [Fact]
    public void A_compiled_grammar_still_gives_its_meaning()
    {
        var model = Model.Load(PathOf("compiled.hark"));
        RecognitionResult result = new Recognizer(model, model.Grammar!).Recognize(Recording);

        Assert.Equal(("lights", "on"), (result.Intent, result.Slots["state"]));
        Assert.Equal("door", model.Grammar!.Match("close")!.Intent);
    }

    [Fact]
    public void An_imported_model_still_finds_the_sound()
    {
        Recognizer recognizer = Open(Model.ReadFile(PathOf("htk.hark")), "sound", new() { Threshold = 0 });

        RecognizedWord word = Assert.Single(recognizer.Recognize(Recording).Words);
        Assert.InRange(word.Start, 0.1, 0.4);
        Assert.InRange(word.End, 0.6, 1);
    }

    [Theory]
    [InlineData("tins", "T IH N Z", "Listed")]
    [InlineData("ban", "B AE N", "Generalized")]
    [InlineData("snit", "S N IH T", "Guessed")]
    public void A_lexicon_still_pronounces(string word, string phones, string source)
    {
        var pronouncer = new Pronouncer(new Lexicon(Model.ReadFile(PathOf("lexicon.hark"))), null, true);

        Assert.Equal((phones, source), pronouncer.Pronounce(word).Select(way => ($"{way}", $"{way.Source}")).First());
    }

    [Fact]
    public void A_bundle_still_accepts_its_phrase()
    {
        var recognizer = new NanoRecognizer(Bundle.FromBytes(File.ReadAllBytes(PathOf("nano.bundle"))));
        short[] samples = Array.ConvertAll(AudioReader.ReadAll(Recording, recognizer.SampleRate), x => (short)x);

        Assert.Equal(Verdict.Accepted, recognizer.Recognize(samples, samples.Length));
        Assert.Equal(["lights", "on"], Arrays.Of(recognizer.WordCount, recognizer.Word));
    }

    [Fact]
    public void A_newer_version_is_refused_as_such()
    {
        using var scratch = new Scratch();
        byte[] file = File.ReadAllBytes(PathOf("words.hark"));
        file[4] = Core.Storage.ModelFile.Version + 1;

        string cause = Assert.Throws<HarkException>(() => Model.Load(scratch.Write("new.hark", file))).Cause;
        Assert.Matches("format version .* newer than this Hark reads .* Upgrade", cause);
    }
}
