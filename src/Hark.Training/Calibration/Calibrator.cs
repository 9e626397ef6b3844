using Hark.Core.Confidence;
using Hark.Core.Search;
using Hark.IO.Audio;
using Hark.Recognition;
using Hark.Training.Corpora;
using Hark.Training.Neural;

namespace Hark.Training.Calibration;

/// <summary>
/// Gathers verdicts to fit a confidence model to. Phrases are cut from transcribed speech, some are put in noise, and
/// each is decoded with a made-up grammar that holds it, and perhaps with one that does not. One for each thread.
/// </summary>
internal sealed class Calibrator(Model model, IReadOnlyList<string[]> sentences, IReadOnlyList<float[]> noises)
{
    // The odds that speech is not meant as a command, on which every confidence rests. A stray word or two is common.
    private const double ShortForeignOdds = 1, LongForeignOdds = 0.25;

    // The made-up trials are harsher than real commands, which proved right more often than the fit alone said.
    private const float RealWorldLogOdds = 0.55f;
    private const int HiddenUnits = 6;

    private readonly Recognizer _recognizer = OfflineDecoding.NewRecognizer(model);
    private readonly int _rate = model.Acoustics.Features.SampleRate;

    public static ConfidenceModel Calibrate(
        Model model,
        IReadOnlyList<ManifestRow> speech,
        IReadOnlyList<ManifestRow> noise,
        int seed,
        Action<string> report)
    {
        int rate = model.Acoustics.Features.SampleRate;
        speech = [.. speech.Where(row => row.Text.Length > 0)];
        string[][] sentences = [.. speech.Select(row => row.Text).Distinct().Select(OfflineDecoding.Words)];
        float[][] noises =
            [.. noise.Select(row => AudioReader.ReadAll(row.Audio, rate)).Where(samples => samples.Length > 0)];
        var workers = new Workers();
        Verdicts[] all = workers.Map(
            speech.Count,
            workers.Equip(() => new Calibrator(model, sentences, noises)),
            (calibrator, i) => calibrator.Try(speech[i], new Random(seed + i)));
        ConfidenceExample[] whole = [.. all.SelectMany(some => some.Sentences)],
            words = [.. all.SelectMany(some => some.Words)];
        if (whole.Count(verdict => verdict.IsRight) < 20)
        {
            throw new HarkException(
                null,
                "calibration needs at least 20 recordings that the model recognizes, "
                + "from speakers whose names end in 0 or 5.");
        }

        var random = new Random(seed);
        var fitted = new ConfidenceModel(
            LogisticModelFitter.Fit(whole, HiddenUnits, random), LogisticModelFitter.Fit(words, HiddenUnits, random));
        report(Reliability("sentences", fitted.Sentence, whole));
        report(Reliability("words", fitted.Word, words));
        fitted.Sentence.Weights[0] += RealWorldLogOdds;
        return fitted;
    }

    private static string Reliability(string what, LogisticModel logistic, ConfidenceExample[] verdicts) =>
        $"{verdicts.Length:N0} {what}, right by confidence: " + string.Join(", ", verdicts
            .GroupBy(
                verdict => Math.Min(4, (int)(5 * logistic.Weigh([.. verdict.Features]))),
                verdict => verdict.IsRight ? 100 : 0)
            .OrderBy(fifth => fifth.Key)
            .Select(fifth => $"{fifth.Key * 20}-{(fifth.Key + 1) * 20}%: {fifth.Average():0}% of {fifth.Count():N0}"));

    private Verdicts Try(ManifestRow row, Random random)
    {
        var verdicts = new Verdicts([], []);
        var inventor = new GrammarInventor(sentences, random);
        var augmenter = new Augmenter(noises, _rate, random);
        foreach ((float[] samples, string[] said) in Phrases(row, augmenter, random).ToList())
        {
            if (OfflineDecoding.Hear(_recognizer, augmenter.Augment(samples)))
            {
                Decode(said.Length > 0 ? inventor.Around(said) : inventor.Beside(said), said, verdicts);
                if (random.Chance(said.Length <= 2 ? ShortForeignOdds : LongForeignOdds))
                {
                    Decode(inventor.Beside(said), said, verdicts);
                }

                if (said.Length >= 4)
                {
                    Decode(inventor.Within(said), said, verdicts);
                }
            }
        }

        return verdicts;
    }

    // A short recording is used whole, and a long one is cut between words. Now and then noise comes alone.
    private IEnumerable<(float[] Samples, string[] Said)> Phrases(ManifestRow row, Augmenter augmenter, Random random)
    {
        float[] samples = AudioReader.ReadAll(row.Audio, _rate);
        string[] words = OfflineDecoding.Words(row.Text);
        if (random.Chance(0.6))
        {
            yield return (augmenter.Noise(3 * _rate), []);
        }

        if (!OfflineDecoding.Align(_recognizer, samples, row.Text))
        {
            yield break;
        }

        var spans = new List<(double Start, double End)>();
        foreach (ReadOnlySpan<PhoneSpan> word in _recognizer.Decoder.Path.Words)
        {
            spans.Add(_recognizer.Decoder.SecondsOf(word));
        }

        for (int first = 0, count; first < words.Length; first += count)
        {
            count = Math.Min(words.Length <= 2 ? 2 : (int)random.LogBetween(1, 20), words.Length - first);
            (double start, double end) = (spans[first].Start, spans[first + count - 1].End);
            if (count == words.Length || end - start >= 0.3)
            {
                int from = first == 0 ? 0 : (int)(start * _rate);
                int to = first + count == words.Length ? samples.Length : (int)(end * _rate);
                yield return (samples[from..Math.Min(to, samples.Length)], words[first..(first + count)]);
            }
        }
    }

    private void Decode(WordGraph grammar, string[] said, Verdicts verdicts)
    {
        if (SearchSpace.Of(grammar, model) is not { } space)
        {
            return;
        }

        UtteranceDecoder decoder = _recognizer.Decoder;
        var wordFeatures = new List<ConfidenceFeatures>();
        decoder.Estimator.Witness = (in ConfidenceFeatures features) => wordFeatures.Add(features);
        decoder.Decode(space);
        if (wordFeatures.Count > 0)
        {
            string[] heard = space.WordsOf(decoder.Path);
            verdicts.Sentences.Add(
                new ConfidenceExample(
                    decoder.Estimator.Sentence, heard.Length == said.Length && heard.Zip(said).All(SoundAlike)));
            verdicts.Words.AddRange(
                wordFeatures.Select(
                    (features, i) => new ConfidenceExample(features, said.Any(word => SoundAlike((heard[i], word))))));
        }
    }

    private bool SoundAlike((string Heard, string Said) pair) =>
        pair.Heard == pair.Said
            || model.Lexicon.Spell(pair.Heard)
                .Any(one => model.Lexicon.Spell(pair.Said).Any(other => one.AsSpan().SequenceEqual(other)));

    private sealed record Verdicts(List<ConfidenceExample> Sentences, List<ConfidenceExample> Words);
}
