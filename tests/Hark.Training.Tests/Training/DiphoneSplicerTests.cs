using System.Numerics.Tensors;
using Hark.Core;
using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.Training.Corpora;
using Hark.Training.Neural;

namespace Hark.Training.Tests.Training;

public class DiphoneSplicerTests
{
    private static readonly AcousticModel Acoustics = Model.English.Acoustics;
    private static readonly StateMap Map = StateMap.Of(Acoustics);

    private readonly LabelledSpeech[] _said, _spliced;

    public DiphoneSplicerTests()
    {
        ManifestRow[][] rows = [[.. Manifest.Read(Needs.Repository("samples/home.tsv"))]];
        SpeechBank speech =
            SceneSources.Read(new(rows, [], []), Labeller.Label(Model.English, Map, rows, null, _ => { }), 16000, 1)
                .Speech;
        (var splicer, var random) = (new DiphoneSplicer(speech, Map, Acoustics.Features), new Random(1));
        _said = speech.Corpora[0];
        _spliced = Arrays.Of(20, i => splicer.Splice(_said[i % _said.Length], random));
    }

    [Fact]
    public void Spliced_speech_has_new_runs_of_phones_but_no_new_pairs()
    {
        Assert.Subset(Runs(_said, 2), Runs(_spliced, 2));
        Assert.InRange(Runs(_spliced, 3).Except(Runs(_said, 3)).Count(), 10, int.MaxValue);
    }

    [Fact]
    public void Each_phone_has_the_states_of_its_new_neighbours()
    {
        PhoneSet set = Acoustics.Phones;
        foreach (Labels labels in _spliced.Select(one => one.Labels))
        {
            LabelledPhone[] phones = LabelledPhone.In(labels, Map);
            foreach (int i in Enumerable.Range(1, phones.Length - 2).Where(i => phones[i].Phone != Map.SilentPhone))
            {
                int unit = set.Unit(
                    phones[i].Phone,
                    set.AsLeft(phones[i - 1].Phone),
                    set.AsRight(phones[i + 1].Phone),
                    phones[i].Position);
                Assert.Subset(
                    set.StatesOf(unit).ToArray().ToHashSet(), labels.States[phones[i].Start..phones[i].End].ToHashSet());
            }
        }
    }

    [Fact]
    public void The_sound_keeps_step_with_the_labels() =>
        Assert.InRange(_spliced.Average(Agreement), _said.Average(Agreement) - 0.1, 1);

    [Fact]
    public void A_labelled_word_ends_where_its_sound_does()
    {
        int hop = Acoustics.Features.HopSamples;
        double FramesLate(LabelledSpeech one) => one.Labels.Words[^1].End.Value
            - (Array.FindLastIndex(one.Samples, sample => Math.Abs((int)sample) > 100) / (double)hop);

        Assert.InRange(_said.Average(FramesLate), -5, 3);
    }

    private static HashSet<string> Runs(LabelledSpeech[] speech, int length) =>
    [
        .. speech.Select(one => Array.ConvertAll(LabelledPhone.In(one.Labels, Map), phone => phone.Phone))
            .SelectMany(phones => Enumerable.Range(0, phones.Length - length + 1)
                .Select(first => string.Join(' ', phones[first..(first + length)]))),
    ];

    // The share of the frames of speech in which the network's best phone is the labelled one.
    private static double Agreement(LabelledSpeech speech)
    {
        var extractor = new FeatureExtractor(Acoustics.Features, Acoustics.NewDetector());
        extractor.Hear(Array.ConvertAll(speech.Samples, sample => (float)sample), 16000);
        return Enumerable.Range(0, extractor.Utterance.Count)
            .Select(frame => (
                Label: Map.PhoneOf[speech.Labels.States.ElementAtOrDefault((int)extractor.Utterance.Time(frame))],
                Heard: TensorPrimitives.IndexOfMin(extractor.Utterance.PhoneCosts(frame))))
            .Where(frame => frame.Label != Map.SilentPhone)
            .Average(frame => frame.Label == frame.Heard ? 1.0 : 0);
    }
}
