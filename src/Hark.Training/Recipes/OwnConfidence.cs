using Hark.Core.Confidence;
using Hark.Recognition;
using Hark.Training.Corpora;
using Hark.Training.Estimation;

namespace Hark.Training.Recipes;

/// <summary>
/// Sets a trained model's confidence. What a good fit costs depends on the model: one of a single voice fits its words
/// closely, and one of many voices loosely. So the features are taken against those of its own recordings.
/// </summary>
internal static class OwnConfidence
{
    private const int SampleSize = 100;

    // A logistic regression over nineteen models of words, phones and triphones, each heard with its own words, clean
    // and noisy, and with other words and noises.
    // A miss counted five times as much as another word accepted: a few words tell little about all the rest.
    private const float Bias = 4.6f, PerNatBehind = -1.06f, PerMisfit = -12;

    // One voice repeats its words so closely that its model can be stricter, by this much in log odds, at little cost.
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
        float bias = Bias - (PerNatBehind * Usual(ConfidenceFeature.BehindBestState)) - (PerMisfit
            * Usual(ConfidenceFeature.Misfit));
        bias -= IsOneVoice(recordings) ? OneVoiceStrictness : 0;
        (ConfidenceFeature, float)[] fit =
            [(ConfidenceFeature.BehindBestState, PerNatBehind), (ConfidenceFeature.Misfit, PerMisfit)];
        return new ConfidenceModel(
            LogisticModel.Linear(bias, [.. fit, .. OfSentence]), LogisticModel.Linear(bias, fit));
    }

    // A manifest may name no speakers, so only a few takes of each word are taken to be one person's.
    private static bool IsOneVoice(Recording[] recordings) =>
        Array.TrueForAll(recordings, recording => recording.Row.Speaker == recordings[0].Row.Speaker)
        && recordings.Length <= OneVoiceTakes * recordings.DistinctBy(recording => recording.Row.Text).Count();
}
