using Hark.Audio;
using Hark.Core.Features;
using Hark.Core.Search;

namespace Hark.Training.Neural;

/// <summary>A recording as mel energies, [frame, band]. Speech also has each frame's phone.</summary>
internal sealed record Sound(float[] Energies, int Frames, byte[] Phones)
{
    public ReadOnlySpan<float> this[int frame] =>
        Energies.AsSpan(frame * (Energies.Length / Frames), Energies.Length / Frames);
}

/// <summary>The speech and the noise that scenes are mixed from.</summary>
/// <param name="Corpora">Speech, by the corpus that it came from.</param>
/// <param name="Recorded">Recorded noise.</param>
/// <param name="Synthetic">Made-up noise.</param>
internal sealed record SoundBank(Sound[][] Corpora, Sound[] Recorded, Sound[] Synthetic)
{
    // Playing a recording faster or slower makes a new voice, or a new noise, of it.
    private static readonly double[] SpeechSpeeds = [0.9, 1, 1.1], NoiseSpeeds = [0.6, 0.8, 1, 1.25, 1.6];

    /// <summary>Reads the recordings, and labels the speech by aligning its transcripts with the model.</summary>
    public static SoundBank Read(
        Model model,
        IEnumerable<IEnumerable<ManifestRow>> speech,
        IReadOnlyList<ManifestRow> noise,
        int seed,
        Action<string> warn)
    {
        FeatureOptions features = model.Acoustics.Features;
        using var recognizers = new ThreadLocal<Recognizer>(() => Rehearsal.NewRecognizer(model));
        IEnumerable<Sound> Labelled(ManifestRow row)
        {
            float[] samples = AudioReader.ReadAll(row.Audio, features.SampleRate);
            if (Label(recognizers.Value!, samples, row.Text) is { } phones)
            {
                return SpeechSpeeds.Select(speed => Analyze(features, samples, speed, phones));
            }

            warn($"{row.Audio}: skipped, because its transcript cannot be aligned.");
            return [];
        }

        IEnumerable<Sound> Unlabelled(ManifestRow row)
        {
            float[] samples = AudioReader.ReadAll(row.Audio, features.SampleRate);
            return NoiseSpeeds.Select(speed => Analyze(features, samples, speed, []));
        }

        static Sound[] All<T>(IEnumerable<T> sources, Func<T, IEnumerable<Sound>> read) =>
            [.. Many.InParallel([.. sources], source => read(source).ToArray())
                .SelectMany(sounds => sounds)
                .Where(sound => sound.Frames > 0)];

        return new SoundBank(
            [.. speech.Select(rows => All(rows.Where(row => row.Text.Length > 0), Labelled))
                .Where(corpus => corpus.Length > 0)],
            All(noise, Unlabelled),
            All(
                Enumerable.Range(0, 4 * noise.Count),
                i => [Analyze(features, new SyntheticNoise(features.SampleRate, new Random(seed + i)).Next(), 1, [])]));
    }

    // Each frame's phone, with silence for every filler; null when the transcript does not fit.
    private static byte[]? Label(Recognizer recognizer, float[] samples, string text)
    {
        if (!Rehearsal.Align(recognizer, samples, text))
        {
            return null;
        }

        byte[] phones = new byte[(samples.Length / recognizer.Model.Acoustics.Features.HopSamples) + 1];
        Array.Fill(phones, (byte)recognizer.Model.Acoustics.Phones.Silence);
        foreach (PhoneSpan span in recognizer.Interpreter.Path.Phones)
        {
            for (int frame = span.Start; span.IsInWord && frame < span.End; frame++)
            {
                phones[recognizer.Utterance.Time(frame)] = (byte)span.Phone;
            }
        }

        return phones;
    }

    private static Sound Analyze(FeatureOptions features, float[] samples, double speed, byte[] phones)
    {
        var analyzer = new MelAnalyzer(features);
        var energies = new List<float>();
        int frames = 0, rate = 2 * features.SampleRate;
        ReadOnlySpan<float> rest = Resampler.Convert(samples, (int)(rate * speed), rate);
        while (!rest.IsEmpty || analyzer.Flush())
        {
            rest = rest[analyzer.Accept(rest)..];
            for (; analyzer.TryRead(out Span<float> frame); frames++)
            {
                energies.AddRange(frame[..features.Filters]);
            }
        }

        return new Sound(
            [.. energies],
            frames,
            phones.Length == 0
                ? []
                : Many.Of(frames, i => phones[Math.Min((int)((i * speed) + 0.5), phones.Length - 1)]));
    }
}
