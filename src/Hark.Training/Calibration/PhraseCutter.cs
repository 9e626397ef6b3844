using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Training.Augmentation;
using Hark.Training.Corpora;
using Hark.Training.Neural;

namespace Hark.Training.Calibration;

/// <summary>Words of a recording, with their sound and the frames that each lasts.</summary>
internal sealed record SpokenPhrase(float[] Samples, string[] Words, int[] Frames)
{
    /// <summary>Whether it is single words in a row, as the digits of a code are.</summary>
    public bool IsCode { get; init; }
}

/// <summary>Cuts phrases like commands out of recordings, where the speaker paused. Immutable.</summary>
internal sealed class PhraseCutter(LabelledSpeech[] recordings, FeatureOptions features)
{
    private const int FadeSamples = 120, PauseFrames = 6, MarginFrames = 14, LeastWordFrames = 28, Draws = 8;
    private const double KnownShare = 0.6;

    private readonly ILookup<string?, LabelledSpeech> _bySpeaker = recordings.ToLookup(one => (string?)one.Row.Speaker);

    public LabelledSpeech[] Recordings => recordings;

    /// <summary>A lone word, a code of such words, or a run of up to fifteen.</summary>
    public SpokenPhrase Draw(Random random) => random.NextDouble() switch
    {
        < 0.25 => DrawPart(recordings, 1, random.Chance(0.25) ? 0 : MarginFrames, random),
        < 0.37 => DrawCode(random),
        _ => DrawPart(recordings, (int)random.LogBetween(2.5, 16), MarginFrames, random),
    };

    /// <summary>Some words of a recording, with up to so many frames of the pause on each side.</summary>
    public SpokenPhrase Cut(LabelledSpeech recording, Range words, int margin = MarginFrames)
    {
        Range[] all = recording.Labels.Words, own = all[words];
        int before = all.AsSpan(..words.Start) is [.., var last] ? last.End.Value : 0;
        int after = all.AsSpan(words.End..) is [var next, ..] ? next.Start.Value : int.MaxValue;
        int from = Math.Max(before, own[0].Start.Value - margin), to = Math.Min(after, own[^1].End.Value + margin);
        int Sample(int frame) => Math.Min((int)features.SamplesBefore(frame), recording.Samples.Length);
        float[] samples = Array.ConvertAll(recording.Samples[Sample(from)..Sample(to)], sample => (float)sample);
        for (int i = 0; i < Math.Min(FadeSamples, samples.Length); i++)
        {
            samples[i] *= i / (float)FadeSamples;
            samples[^(i + 1)] *= i / (float)FadeSamples;
        }

        int[] frames = Array.ConvertAll(own, word => word.End.Value - word.Start.Value);
        return new SpokenPhrase(samples, Transcript.Words(recording.Row.Text)[words], frames);
    }

    private SpokenPhrase DrawCode(Random random)
    {
        LabelledSpeech[] own = [.. _bySpeaker[random.Pick(recordings).Row.Speaker]];
        int margin = random.Chance(0.5) ? 0 : MarginFrames;
        SpokenPhrase[] parts = Arrays.Of(random.Next(3, 6), _ => DrawPart(own, 1, margin, random));
        IEnumerable<float> AtSomeLevel(SpokenPhrase part)
        {
            float gain = random.LogBetween(0.5, 1);
            return part.Samples.Select(sample => sample * gain);
        }

        return new SpokenPhrase(
            [.. parts.SelectMany(AtSomeLevel)],
            [.. parts.SelectMany(part => part.Words)],
            [.. parts.SelectMany(part => part.Frames)])
        {
            IsCode = true,
        };
    }

    // Of some runs of words, the one nearest in length. A cut in running speech leaves a sliver of the next word, so
    // only a lone word is cut there: few corpora say many different words alone.
    private SpokenPhrase DrawPart(LabelledSpeech[] among, int length, int margin, Random random)
    {
        (LabelledSpeech Recording, Range Words, double Fault) DrawFrom(LabelledSpeech recording)
        {
            Range[] words = recording.Labels.Words;
            bool IsPause(int at) =>
                at == 0 || at == words.Length || words[at].Start.Value - words[at - 1].End.Value >= PauseFrames;
            int[] cuts = [.. Enumerable.Range(0, words.Length + 1).Where(at => length == 1 || IsPause(at))];
            int first = cuts[random.Next(cuts.Length - 1)];
            int end = cuts.Where(at => at > first).MinBy(at => Math.Abs(at - first - length));
            bool isMumbled = words[end - 1].End.Value - words[first].Start.Value < LeastWordFrames;

            // The network knows the few words that a corpus says alone, and hears them better than it will a user's.
            bool isKnown = words.Length == 1 && random.Chance(KnownShare);
            double fault = Math.Abs(Math.Log((end - first) / (double)length)) + (isMumbled ? 2 : 0)
                + (IsPause(first) || IsPause(end) ? 0 : 1) + (isKnown ? 0.5 : 0);
            return (recording, first..end, fault);
        }

        (LabelledSpeech best, Range part, _) =
            Enumerable.Range(0, Draws).Select(_ => DrawFrom(random.Pick(among))).MinBy(drawn => drawn.Fault);
        return Cut(best, part, margin);
    }
}
