using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.Core.Storage;
using Hark.Grammars;
using Hark.Grammars.Syntax;
using Hark.Tools.Compiling;

namespace Hark.Tools.Tests;

public class CompiledModelTests
{
    private static readonly string Recording = Needs.Repository("samples/lights-on.wav");

    [Theory]
    [InlineData("home.gram")]
    [InlineData("home.grxml")]
    [InlineData("home.yaml")]
    public void A_compiled_model_hears_and_means_what_the_full_one_does(string name)
    {
        Grammar grammar = Grammar.Load(Needs.Repository($"samples/{name}"));
        Model compiled = Open(ModelCompiler.Compile(Model.English, grammar, gaussianPercent: 100));
        RecognizerOptions options = new() { Threshold = 0 };
        Recognizer full = new(Model.English, grammar, options), cut = new(compiled, compiled.Grammar!, options);
        foreach (string path in Directory.GetFiles(Needs.Repository("samples"), "*.wav"))
        {
            Assert.Equal(Heard(full.Recognize(path)), Heard(cut.Recognize(path)));
        }

        Assert.All(grammar.Examples().Take(2000), sentence =>
            Assert.Equal(grammar.Match(sentence)!.Slots, compiled.Grammar!.Match(sentence)!.Slots));

        static string Heard(RecognitionResult result) =>
            $"{result.Intent} {SlotText.Describe(result.Slots)} " +
            string.Join(' ', result.Words.Select(word => (word.Word, word.Start, word.End)));
    }

    [Fact]
    public void A_compiled_model_keeps_the_states_that_confidence_compares_with()
    {
        Grammar grammar = Grammar.Load(Needs.Repository("samples/home.gram"));
        Model compiled = Open(ModelCompiler.Compile(Model.English, grammar));
        Recognizer full = new(Model.English, grammar), cut = new(compiled, grammar);
        foreach (string path in (string[])[Recording, Needs.Repository("samples/small-talk.wav")])
        {
            Assert.Equal(full.Recognize(path).Confidence, cut.Recognize(path).Confidence, 0.1);
        }

        PhoneSet phones = compiled.Acoustics.Phones;
        Assert.Distinct(Arrays.Of(phones.Names.Length, phone =>
            phones.StatesOf(phones.Unit(phone, PhoneSet.Pause, PhoneSet.Pause, WordPosition.Inside))[0]));
    }

    [Fact]
    public void Every_W3C_grammar_means_the_same_once_stored()
    {
        int stored = 0;
        foreach (string path in Directory.GetFiles(Needs.Data("ref/srgs"), "*.gr*", SearchOption.AllDirectories))
        {
            Grammar? grammar = null;
            if (Record.Exception(() => grammar = Grammar.Load(path)) is null)
            {
                byte[] file = ModelFile.Pack([new(StoredGrammar.Tag, StoredGrammar.Write(grammar!))]);
                Grammar copy = StoredGrammar.Read(new ModelFile(file, path));
                Assert.Equal(grammar!.Graph.Arcs.Count, copy.Graph.Arcs.Count);
                Assert.All(
                    grammar.Examples().Take(20), text => Assert.Equal($"{grammar.Match(text)}", $"{copy.Match(text)}"));
                stored++;
            }
        }

        Assert.InRange(stored, 100, 1000);
    }

    [Fact]
    public void The_states_that_are_kept_score_as_before()
    {
        MixtureTable table = Model.English.Acoustics.Mixtures;
        var random = new Random(1);
        int[] states = Arrays.Of(30, _ => random.Next(table.StateCount)), before = new int[30], after = new int[30];
        var cut = new MixtureCut(table, states, gaussianPercent: 100);
        GaussianScorer full = new(table), small = new(new MixtureTable(new SectionReader(cut.Write(), "cut", "MIXT")));
        float[] features = Array.ConvertAll(table.Scales, scale => random.Next(-300, 300) / scale);
        full.SetFrame(features);
        small.SetFrame(features);
        full.Score(states, before);
        small.Score(Array.ConvertAll(states, cut.Renumber), after);
        Assert.Equal(before, after);
    }

    [Fact]
    public void It_takes_its_own_grammar_again_and_no_other()
    {
        Model compiled = Open(ModelCompiler.Compile(Model.English, Grammar.Parse("yes\nno")));
        Assert.Same(compiled.SpaceOf(compiled.Grammar!), compiled.SpaceOf(Grammar.Parse("yes\n\nno\n")));
        HarkException refusal = Assert.Throws<HarkException>(() => new Recognizer(compiled, Grammar.Parse("yes\ngo")));
        Assert.StartsWith("small.hark: this model is compiled for its own grammar", refusal.Message);
    }

    [Theory]
    [InlineData(StoredSearchGraph.Tag)]
    [InlineData(StoredGrammar.Tag)]
    public void A_damaged_section_with_a_valid_checksum_is_refused_or_does_no_harm(string tag)
    {
        var grammar = Grammar.Parse(
            "public <a> = turn (/2/ on {n=1} | /1/ off) {s} [<b>] lights+; <b> = the kitchen {k=true};");
        OrderedDictionary<string, ReadOnlyMemory<byte>> sections =
            Open(ModelCompiler.Compile(Model.English, grammar)).File.ToSections();
        (ReadOnlyMemory<byte> sound, Random random, int refused) = (sections[tag], new Random(2), 0);
        for (int i = 0; i < 120; i++)
        {
            byte[] damaged = sound.ToArray();
            int value = random.Next(3) == 0 ? random.Next(int.MinValue, int.MaxValue) : random.Next(-5, 12);
            BitConverter.GetBytes(value).CopyTo(damaged, random.Next(damaged.Length / 4) * 4);
            sections[tag] = damaged;
            Exception? thrown = Record.Exception(() =>
            {
                Model model = Open(ModelFile.Pack(sections));
                new Recognizer(model, model.Grammar!, new() { Alternatives = 1, MaxSeconds = 2 }).Recognize(Recording);
            });
            Assert.True(thrown is null or HarkException, $"case {i}: {thrown}");
            refused += thrown is null ? 0 : 1;
        }

        Assert.InRange(refused, 10, 115);
    }

    private static Model Open(byte[] bytes) => new(new ModelFile(bytes, "small.hark"));
}
