using Hark.IO.Audio;
using Hark.Tools.Evaluation;
using Hark.Tools.Nano;
using Hark.Training.Corpora;

namespace Hark.Nano.Tests;

public sealed class SizeTests
{
    [Fact]
    public void Ten_words_in_six_voices_fit_in_32_KB_with_the_defaults()
    {
        ILookup<bool, ManifestRow> isTraining =
            Manifest.Read(Needs.Data("digits.tsv")).ToLookup(row => row.Audio[^6..] is ['_', <= '4', ..]);
        Model model = Tones.TrainWords([.. isTraining[true]]);
        Grammar grammar = Grammar.Parse(string.Join('\n', isTraining[true].Select(row => row.Text).Distinct()));

        CompiledBundle bundle = BundleCompiler.Compile(model, grammar, new BundleOptions { Threshold = 0 });

        var tester = new BundleTrials(bundle, grammar);
        var card = new Scorecard([.. isTraining[false].Where((_, i) => i % 4 == 0).Select(row =>
        {
            using var audio = AudioReader.Open(row.Audio);
            return tester.Run(row, audio);
        })]);
        Assert.InRange(bundle.FlashBytes, 20_000, 32_000);
        Assert.InRange(card.Correct!.Percent, 95, 100);
    }

    [Fact]
    public void States_are_tied_when_mixtures_have_nothing_left_to_give()
    {
        int states = new SearchTables(Tones.Model.Acoustics.Mixtures, Tones.Model.SpaceOf(Tones.Commands).SearchGraph)
            .States.Length;
        CompiledBundle small = Tones.Compile(Tones.Commands, new() { MostGaussians = states * 3 / 4, Threshold = 0 });
        CompiledBundle larger = Tones.Compile(Tones.Commands, new() { MostGaussians = states });
        var recognizer = new NanoRecognizer(small.Words);
        short[] samples = Tones.Say("kami", "tis");

        recognizer.Recognize(samples, samples.Length);

        Assert.Equal("door=1", recognizer.Slots);
        Assert.InRange(larger.FlashBytes - small.FlashBytes, 162 * (states / 4), 164 * ((states / 4) + 1));
    }

    [Fact]
    public void Source_that_could_not_be_deployed_is_refused_with_the_way_out()
    {
        var bundle = new CompiledBundle(new short[32 << 10], LacksMeanings: false);

        Assert.Contains("Bundle.FromBytes", Assert.Throws<HarkException>(bundle.ToSource).Message);
    }
}
