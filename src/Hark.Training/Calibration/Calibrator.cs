using System.Numerics.Tensors;
using Hark.Audio;
using Hark.Core.Confidence;
using Hark.Core.Features;
using Hark.Core.Search;
using Hark.Recognition;
using Hark.Training.Neural;

namespace Hark.Training.Calibration;

/// <summary>
/// Gathers verdicts to fit a confidence model to. Phrases are cut from transcribed speech, some are put in noise, and
/// each is decoded with one made-up grammar that holds it and with others that do not. One for each thread.
/// </summary>
internal sealed class Calibrator(Model model, IReadOnlyList<string[]> sentences, IReadOnlyList<float[]> noises)
{
    // A confidence is the chance of being right when this many utterances are foreign for each one in the grammar.
    private const int ForeignGrammars = 2;
    private const int HiddenUnits = 6;

    private readonly Recognizer _recognizer = Rehearsal.NewRecognizer(model);
    private readonly int _rate = model.Acoustics.Features.SampleRate;

    public static ConfidenceModel Calibrate(
        Model model, IReadOnlyList<ManifestRow> speech, IReadOnlyList<ManifestRow> noise, int seed, Action<string> report)
    {
        int rate = model.Acoustics.Features.SampleRate;
        speech = [.. speech.Where(row => row.Text.Length > 0)];
        string[][] sentences = [.. speech.Select(row => row.Text).Distinct().Select(Rehearsal.Words)];
        float[][] noises = [.. noise.Select(row => AudioReader.ReadAll(row.Audio, rate)).Where(samples => samples.Length > 0)];
        using var calibrators = new ThreadLocal<Calibrator>(() => new Calibrator(model, sentences, noises));
        Verdicts[] all = Many.InParallel([.. speech.Index()], item => calibrators.Value!.Try(item.Item, new Random(seed + item.Index)));
        Verdict[] whole = [.. all.SelectMany(some => some.Sentences)], words = [.. all.SelectMany(some => some.Words)];
        if (whole.Count(verdict => verdict.IsRight) < 20)
        {
            throw new HarkException(null, "calibration needs at least 20 recordings that the model recognizes, from speakers whose names end in 0 or 5.");
        }

        var random = new Random(seed);
        var fitted = new ConfidenceModel(ScaleFitter.Fit(whole, HiddenUnits, random), ScaleFitter.Fit(words, HiddenUnits, random));
        report(Reliability("sentences", fitted.Sentence, whole));
        report(Reliability("words", fitted.Word, words));
        return fitted;
    }

    private static string Reliability(string what, Scale scale, Verdict[] verdicts) =>
        $"{verdicts.Length:N0} {what}, right by confidence: " + string.Join(", ", verdicts
            .GroupBy(verdict => Math.Min(4, (int)(5 * scale.Weigh([.. verdict.Evidence]))), verdict => verdict.IsRight ? 100 : 0)
            .OrderBy(fifth => fifth.Key)
            .Select(fifth => $"{fifth.Key * 20}-{(fifth.Key + 1) * 20}%: {fifth.Average():0}% of {fifth.Count():N0}"));

    private Verdicts Try(ManifestRow row, Random random)
    {
        var verdicts = new Verdicts([], []);
        var inventor = new GrammarInventor(sentences, random);
        foreach ((float[] samples, string[] said) in Phrases(row, random).ToList())
        {
            if (Rehearsal.Hear(_recognizer, Disturb(samples, random)))
            {
                WordGraph[] grammars = Many.Of(1 + ForeignGrammars, i => i == 0 && said.Length > 0 ? inventor.Around(said) : inventor.Beside(said));
                Array.ForEach(grammars, grammar => Decode(grammar, said, verdicts));
            }
        }

        return verdicts;
    }

    // A short recording is used whole, and a long one is cut between words. Now and then noise comes alone.
    private IEnumerable<(float[] Samples, string[] Said)> Phrases(ManifestRow row, Random random)
    {
        float[] samples = AudioReader.ReadAll(row.Audio, _rate);
        string[] words = Rehearsal.Words(row.Text);
        if (random.Chance(0.3))
        {
            yield return (Noise(3 * _rate, random), []);
        }

        if (!Rehearsal.Align(_recognizer, samples, row.Text))
        {
            yield break;
        }

        var spans = new List<(double Start, double End)>();
        foreach (ReadOnlySpan<PhoneSpan> word in _recognizer.Interpreter.Path.Words)
        {
            spans.Add(_recognizer.Interpreter.SecondsOf(word));
        }

        for (int first = 0, count; first < words.Length; first += count)
        {
            count = Math.Min(words.Length <= 2 ? 2 : (int)random.LogBetween(1, 15), words.Length - first);
            (double start, double end) = (spans[first].Start, spans[first + count - 1].End);
            if (count == words.Length || end - start >= 0.3)
            {
                int from = first == 0 ? 0 : (int)(start * _rate), to = first + count == words.Length ? samples.Length : (int)(end * _rate);
                yield return (samples[from..Math.Min(to, samples.Length)], words[first..(first + count)]);
            }
        }
    }

    private float[] Disturb(float[] speech, Random random)
    {
        if (random.Chance(0.1))
        {
            speech = Resampler.Convert(Resampler.Convert(speech, _rate, Resampler.MinRate), Resampler.MinRate, _rate);
        }

        if (random.Chance(0.4))
        {
            return speech;
        }

        int before = random.Next(_rate);
        float[] mixed = Noise(before + speech.Length + random.Next(_rate), random);
        TensorPrimitives.Multiply(mixed, Loudest(speech) / Loudest(mixed) * MathF.Sqrt(random.Decibels(-30, -4)), mixed);
        TensorPrimitives.Add(mixed.AsSpan(before, speech.Length), speech, mixed.AsSpan(before));
        return mixed;
    }

    private float[] Noise(int length, Random random)
    {
        float[] source = noises.Count > 0 && random.Chance(0.6) ? random.Pick(noises) : new SyntheticNoise(_rate, random).Next();
        int start = random.Next(source.Length);
        return Many.Of(length, i => source[(start + i) % source.Length]);
    }

    private static float Loudest(float[] samples) => 1 + samples.Chunk(2048).Max(chunk => TensorPrimitives.Norm(chunk));

    private void Decode(WordGraph grammar, string[] said, Verdicts verdicts)
    {
        if (SearchSpace.Of(grammar, model) is not { } space)
        {
            return;
        }

        Interpreter interpreter = _recognizer.Interpreter;
        var wordEvidence = new List<Evidence>();
        interpreter.Judge.Witness = (in Evidence evidence) => wordEvidence.Add(evidence);
        interpreter.Decode(space);
        if (wordEvidence.Count > 0)
        {
            string[] heard = space.WordsOf(interpreter.Path);
            verdicts.Sentences.Add(new Verdict(interpreter.Judge.Sentence, heard.Length == said.Length && heard.Zip(said).All(SoundAlike)));
            verdicts.Words.AddRange(wordEvidence.Select((evidence, i) => new Verdict(evidence, said.Any(word => SoundAlike((heard[i], word))))));
        }
    }

    private bool SoundAlike((string Heard, string Said) pair) =>
        pair.Heard == pair.Said || model.Speller.Spell(pair.Heard).Any(one => model.Speller.Spell(pair.Said).Any(other => one.AsSpan().SequenceEqual(other)));

    private sealed record Verdicts(List<Verdict> Sentences, List<Verdict> Words);
}
