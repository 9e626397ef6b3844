using Hark.Core.Features;
using Hark.Core.Signal;
using Hark.Training.Augmentation;
using Hark.Training.Corpora;
using Hark.Training.Neural;

namespace Hark.Training.Calibration;

/// <summary>Words of a recording, with their sound and the frames that each lasts.</summary>
internal sealed record SpokenPhrase(float[] Samples, string[] Words, int[] Frames);

/// <summary>A phrase as it is heard somewhere.</summary>
/// <param name="Kind">The sort of place, for the report.</param>
/// <param name="Samples">On the 16-bit scale.</param>
/// <param name="SampleRate">Some are heard as if over a telephone.</param>
/// <param name="Start">Where the phrase starts, in seconds.</param>
internal sealed record TrialScene(string Kind, float[] Samples, int SampleRate, double Start);

/// <summary>Cuts phrases from held-out speech, and puts them in held-out rooms. One for each thread.</summary>
internal sealed class TrialScenes(SceneSources sources, FeatureOptions features, WordStock stock)
{
    private const int FadeSamples = 120;

    private readonly SceneMixer _mixer = new(sources.Sounds);
    private readonly int _rate = features.SampleRate;

    public LabelledSpeech[] Recordings { get; } = [.. sources.Speech.Corpora.SelectMany(corpus => corpus)
        .Where(one => Array.TrueForAll(Transcript.Words(one.Row.Text), stock.Has))];

    /// <summary>
    /// A phrase as long as a command: a short recording, a part of a long one, or a code of single words.
    /// </summary>
    public SpokenPhrase DrawPhrase(Random random)
    {
        if (!random.Chance(0.08))
        {
            return DrawPart(random.Chance(0.15) ? 1 : (int)random.LogBetween(2, 15), random);
        }

        SpokenPhrase[] parts = [.. Enumerable.Range(0, random.Next(3, 6)).Select(_ => DrawPart(1, random))];
        return new SpokenPhrase(
            [.. parts.SelectMany(part => part.Samples.Concat(new float[random.Next(_rate / 4)]))],
            [.. parts.SelectMany(part => part.Words)],
            [.. parts.SelectMany(part => part.Frames)]);
    }

    /// <summary>Some words of a recording, with a little of the pause on each side.</summary>
    public SpokenPhrase Cut(LabelledSpeech recording, Range words)
    {
        Range[] all = recording.Labels.Words, own = all[words];
        int before = all.AsSpan(..words.Start) is [.., var last] ? last.End.Value : 0;
        int after = all.AsSpan(words.End..) is [var next, ..] ? next.Start.Value : int.MaxValue;
        int Sample(int frame) => Math.Min((int)(features.SecondsBefore(frame) * _rate), recording.Samples.Length);
        (int from, int to) = (Math.Max(before, own[0].Start.Value - 12), Math.Min(after, own[^1].End.Value + 15));
        float[] samples = Array.ConvertAll(recording.Samples[Sample(from)..Sample(to)], sample => (float)sample);
        for (int i = 0; i < Math.Min(FadeSamples, samples.Length); i++)
        {
            samples[i] *= i / (float)FadeSamples;
            samples[^(i + 1)] *= i / (float)FadeSamples;
        }

        return new SpokenPhrase(
            samples, Transcript.Words(recording.Row.Text)[words],
                Array.ConvertAll(own, word => word.End.Value - word.Start.Value));
    }

    /// <summary>The phrase in one of the sorts of place where a device stands.</summary>
    public TrialScene Place(float[] phrase, Random random)
    {
        (string kind, Ambience place) = random.NextDouble() switch
        {
            < 0.36 => ("quiet", new Ambience()),
            < 0.44 => ("telephone", new()),
            < 0.58 => ("noise", new() { NoiseBelow = random.Between(6, 24) }),
            < 0.72 => ("far", new() { IsFar = true, NoiseBelow = random.Between(15, 35) }),
            < 0.82 => ("talk", new() { Talkers = 1, TalkBelow = random.Between(9, 16), IsTalkFar = true }),
            < 0.91 => ("open talk", new() { Talkers = 1, TalkBelow = random.Between(9, 16), IsTalkFar = true }),
            _ => ("babble", new() { Talkers = 8, TalkBelow = random.Between(11, 18), IsTalkFar = random.Chance(0.3) }),
        };
        int Pause(double longest) => random.Chance(0.15) ? 0 : (int)(random.Between(0, longest) * _rate);
        (int before, int after) =
            kind == "open talk" ? (Pause(2.5) + _rate, Pause(1) + _rate) : (Pause(0.8), Pause(0.8));
        float[] samples = [.. new float[before], .. phrase, .. new float[after]];
        _mixer.Mix(samples,
            place with { Peak = random.Chance(0.04) ? random.Between(2, 8) : random.LogBetween(0.03, 1) }, random);
        int rate = kind == "telephone" ? Resampler.MinRate : _rate;
        return new TrialScene(kind, Resampler.Convert(samples, _rate, rate), rate, before / (double)_rate);
    }

    /// <summary>A few seconds in which nobody speaks.</summary>
    public TrialScene NoiseAlone(Random random)
    {
        float[] samples = new float[random.Next(_rate, 5 * _rate)];
        _mixer.Mix(samples, new Ambience { NoiseBelow = 0, Peak = random.LogBetween(0.1, 1.5) }, random);
        return new TrialScene("noise", samples, _rate, 0);
    }

    // Of a few places to cut, the one with the longest pauses at its ends. A lone word must be one that could be a
    // command.
    private SpokenPhrase DrawPart(int length, Random random)
    {
        LabelledSpeech recording = random.Pick(Recordings);
        Range[] words = recording.Labels.Words;
        int Gap(int at) =>
            at == 0 || at == words.Length ? 5 : Math.Min(words[at].Start.Value - words[at - 1].End.Value, 5);
        Range Draw()
        {
            int count = Math.Min(length == 1 ? 1 : length + random.Next(3), words.Length);
            int first = random.Next(words.Length - count + 1);
            return first..(first + count);
        }

        return Cut(recording, Enumerable.Range(0, 12).Select(_ => Draw()).MaxBy(part =>
            Gap(part.Start.Value) + Gap(part.End.Value)
            + Math.Min(words[part.End.Value - 1].End.Value - words[part.Start].Start.Value - 35, 0)));
    }
}
