using Hark.Core.Confidence;
using Hark.Core.Numerics;
using Hark.Phonetics.Words;
using Hark.Recognition;
using Hark.Training.Corpora;
using Hark.Training.Estimation;
using Hark.Training.Models;

namespace Hark.Training.Recipes;

/// <summary>
/// Sets a trained model's confidence. What a good fit costs depends on the model: one of a single voice fits its words
/// closely, and one of many voices loosely. So the features are taken against those of its own recordings.
/// </summary>
internal static class OwnConfidence
{
    private const int SampleSize = 100;
    private const float LeastVariance = 1e-3f;

    // A logistic regression over nineteen models of words, phones and triphones, each heard with its own words, clean
    // and noisy, and with other words and noises.
    // A miss counted five times as much as another word accepted: a few words tell little about all the rest.
    private static readonly Weights Plain = new(Bias: 4.6f, PerNatBehind: -1.06f, PerMisfit: -12);

    // With a garbage model the misfit is a likelihood ratio, and tells far more. Chosen on takes left out of five-word
    // models of single speakers, to keep 97% of the words.
    private static readonly Weights AgainstGarbage = new(Bias: 4, PerNatBehind: -0.4f, PerMisfit: -70);

    // The fewer takes a word has, the better they fit than a new one will. The bias gains this, over their number.
    private const float FewTakesLeniency = 5, LeastTakes = 2;

    // One voice repeats itself so closely that the plain weights can be stricter, by this much in log odds.
    private const float OneVoiceStrictness = 1.25f;
    private const int OneVoiceTakes = 10;

    private static readonly (ConfidenceFeature, float)[] OfSentence =
        [(ConfidenceFeature.Unexplained, -0.95f), (ConfidenceFeature.UnexplainedShare, -0.7f),
            (ConfidenceFeature.Rivalry, -2)];

    public static ConfidenceModel For(Model model, Recording[] recordings, Workers workers)
    {
        SearchSpace SpaceOf(string[] words) =>
            new(Trellis.Network(words, model, model.Acoustics.Search), words, SearchSpace.Verbatim);
        int count = Math.Min(recordings.Length, SampleSize);
        var limits = new RecognizerOptions { MaxSeconds = RecognizerOptions.SecondsLimit };
        Recognizer[] recognizers = workers.Equip(() => new Recognizer(model, SpaceOf([]), limits));
        float[]?[] heard = workers.Map(count, recognizers, (recognizer, i) =>
        {
            Recording recording = recordings[(long)i * recordings.Length / count];
            recognizer.Space = SpaceOf(recording.Words);
            return Workers.Attempt(() => recognizer.Recognize(recording.Row.Audio)).Result is { Confidence: > 0 }
                ? recognizer.Decoder.Estimator.SentenceFeatures.ToArray()
                : null;
        });
        float[][] own = [.. heard.OfType<float[]>()];
        if (own.Length == 0)
        {
            return ConfidenceModel.Default;
        }

        float Usual(ConfidenceFeature feature) =>
            own.Select(features => features[(int)feature]).Order().ElementAt(own.Length / 2);
        (float bias, float perNatBehind, float perMisfit) = WeightsFor(model, recordings);
        bias = bias - (perNatBehind * Usual(ConfidenceFeature.BehindBestState))
            - (perMisfit * Usual(ConfidenceFeature.Misfit));
        (ConfidenceFeature, float)[] fit =
            [(ConfidenceFeature.BehindBestState, perNatBehind), (ConfidenceFeature.Misfit, perMisfit)];
        return new ConfidenceModel(
            LogisticModel.Linear(bias, [.. fit, .. OfSentence]), LogisticModel.Linear(bias, fit));
    }

    /// <summary>One Gaussian over all the speech.</summary>
    public static GarbageModel Garbage(Recording[] recordings)
    {
        Gaussian all = Moments.OfSpeech(recordings).Fit(Arrays.Of(recordings[0].Dimensions, _ => LeastVariance));
        return new GarbageModel(all.Mean, all.Variance);
    }

    /// <summary>A manifest may name no speakers, so only a few takes of each word count as one person's.</summary>
    public static bool IsOneVoice(Recording[] recordings) =>
        Array.TrueForAll(recordings, recording => recording.Row.Speaker == recordings[0].Row.Speaker)
        && recordings.Length <= OneVoiceTakes * recordings.DistinctBy(recording => recording.Row.Text).Count();

    private static Weights WeightsFor(Model model, Recording[] recordings)
    {
        if (model.Acoustics.Garbage is null)
        {
            return Plain with { Bias = Plain.Bias - (IsOneVoice(recordings) ? OneVoiceStrictness : 0) };
        }

        float takes = (float)recordings.SelectMany(one => one.Words).CountBy(Spelling.Fold).Average(word => word.Value);
        return AgainstGarbage with { Bias = AgainstGarbage.Bias + (FewTakesLeniency / Math.Max(takes, LeastTakes)) };
    }

    // In log odds. The bias is that of a recording which fits as well as the model's own usually do.
    private readonly record struct Weights(float Bias, float PerNatBehind, float PerMisfit);
}
