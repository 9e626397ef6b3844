using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Training.Augmentation;
using Hark.Training.Corpora;
using Hark.Training.Neural;

namespace Hark.Training.Tests.Training;

public class LabelTests
{
    private static readonly FeatureOptions Features = Model.English.Acoustics.Features;
    private static readonly StateMap Map = StateMap.Of(Model.English.Acoustics);
    private static readonly ushort[] Spoken =
        [.. Map.PhoneOf.Index().Where(state => state.Item != Map.SilentPhone).Select(state => (ushort)state.Index)];

    [Theory]
    [InlineData(1, 47)] // silence
    [InlineData(200, 40)] // a breath, of which the first state keeps a little
    [InlineData(3000, 10)] // a long first sound
    public void A_word_gives_back_what_it_took_from_the_pause_before_it(float amplitude, int start)
    {
        // The word is loud from frame 50 to 80, and its first state is labelled from 10 to 48.
        float[] samples = Arrays.Of(100 * Features.HopSamples, i =>
            MathF.Sin(i) * (i / Features.HopSamples) switch { < 10 or >= 82 => 1, < 50 => amplitude, _ => 10_000 });
        var labels = new Labels(
            Arrays.Of(100, frame => frame switch { < 10 or >= 80 => Map.Silence, < 48 => Spoken[0], _ => Spoken[1] }),
            [10..80]);

        PauseEdges.Trim(labels, samples, Features, Map.Silence);

        Assert.Equal(start..80, labels.Words[0]);
        Assert.Equal(start, Array.IndexOf(labels.States, Spoken[0]));
    }

    [Fact]
    public void A_corpus_of_few_sounds_has_priors_of_its_own_which_still_sum_to_one()
    {
        var priors = new CorpusPriors(Map, new([Saying(Spoken), Saying([.. Spoken[..50], .. Spoken[..50]])]));

        Assert.All(priors.LogRatios, ratios =>
            Assert.Equal(1, priors.Logs.Zip(ratios, (prior, ratio) => Math.Exp(prior + ratio)).Sum(), 0.01));
        Assert.InRange(priors.LogRatios[1][Spoken[0]], 2, 5);
        Assert.InRange(priors.LogRatios[1][Spoken[^1]], -5, -3);
        Assert.All(priors.LogRatios[priors.AnyCorpus], ratio => Assert.Equal(0, ratio, 1e-6));
    }

    [Fact]
    public void A_scene_is_never_empty_however_short_its_only_word()
    {
        var speech = new SpeechBank([Saying(Spoken[..3])]);
        var composer = new SceneComposer(
            new(speech, SoundBank.Read(Features.SampleRate, [], [], [], seed: 1)),
            new DiphoneSplicer(speech, Map, Features),
            Features,
            Map.Silence);
        var random = new Random(1);

        Assert.All(new int[200], _ =>
        {
            composer.Compose(Features.SampleRate, leastRest: 0, random);
            Assert.InRange(composer.Samples.Length, Features.WindowSamples, 2 * Features.SampleRate);
        });
    }

    private static LabelledSpeech[] Saying(ushort[] states) =>
    [
        new(
            Manifest.Read(Needs.Repository("samples/home.tsv"))[0],
            Arrays.Of((states.Length + 1) * Features.HopSamples, i => (short)(1000 * Math.Sin(i))),
            new Labels(states, [0..states.Length])),
    ];
}
