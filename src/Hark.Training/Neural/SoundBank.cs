using System.Numerics.Tensors;
using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Core.Signal;
using Hark.IO.Audio;
using Hark.Training.Corpora;
using Hark.Training.Estimation;
using Hark.Training.Models;

namespace Hark.Training.Neural;

/// <summary>A recording as mel energies, [frame, band]. Speech also has each frame's tied state.</summary>
internal sealed record Sound(float[] Energies, int Frames, ushort[] States)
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
    private const double ClippedShare = 0.1;

    // Playing a recording faster or slower makes a new voice, or a new noise, of it.
    private static readonly double[] SpeechSpeeds = [0.87, 0.94, 1, 1.07, 1.15], NoiseSpeeds = [0.6, 0.8, 1, 1.25, 1.6];

    /// <summary>Reads the recordings, and labels the speech by aligning its transcripts with the model.</summary>
    public static SoundBank Read(
        Model model,
        StateMap map,
        IEnumerable<IReadOnlyList<ManifestRow>> speech,
        IReadOnlyList<ManifestRow> noise,
        int seed,
        Action<string> warn)
    {
        FeatureOptions features = model.Acoustics.Features;
        var workers = new Workers();
        Labeller[] labellers = Array.ConvertAll(
            TrellisRunner.Team(MixtureQuantizer.Restore(model.Acoustics.Mixtures), null, workers),
            runner => new Labeller(model, map, runner));
        Sound[] Labelled(Labeller labeller, ManifestRow row, Random random)
        {
            float[] samples = AudioReader.ReadAll(row.Audio, features.SampleRate);
            if (Workers.Attempt(() => labeller.Label(samples, row)).Result is { } states)
            {
                return Array.ConvertAll(SpeechSpeeds, speed =>
                    Analyze(features, random.Chance(ClippedShare) ? Clip(samples, random) : samples, speed, states));
            }

            warn($"{row.Audio}: skipped, because its transcript cannot be aligned.");
            return [];
        }

        Sound[] Unlabelled(ManifestRow row)
        {
            float[] samples = AudioReader.ReadAll(row.Audio, features.SampleRate);
            return Array.ConvertAll(NoiseSpeeds, speed => Analyze(features, samples, speed, []));
        }

        static Sound[] All(Sound[][] sounds) => [.. sounds.SelectMany(some => some).Where(sound => sound.Frames > 0)];

        return new SoundBank(
            [.. speech.Select(rows =>
                    All(workers.Map(rows.Count, labellers, (one, i) => Labelled(one, rows[i], new Random(seed + i)))))
                .Where(corpus => corpus.Length > 0)],
            All(workers.Map(noise.Count, i => Unlabelled(noise[i]))),
            workers.Map(4 * noise.Count, i =>
                Analyze(features, new SyntheticNoise(features.SampleRate, new Random(seed + i)).Next(), 1, [])));
    }

    /// <summary>How many frames of the recordings are labelled with each tied state.</summary>
    public long[] CountFrames(int states)
    {
        long[] frames = new long[states];
        foreach (Sound sound in Corpora.SelectMany(corpus => corpus))
        {
            Array.ForEach(sound.States, state => frames[state]++);
        }

        return Array.ConvertAll(frames, count => count / SpeechSpeeds.Length);
    }

    // A microphone whose gain is 6 to 28 dB too high. This cannot be made up from mel energies.
    private static float[] Clip(float[] samples, Random random)
    {
        float limit = Math.Abs(TensorPrimitives.MaxMagnitude<float>(samples)) / random.LogBetween(2, 25);
        return Array.ConvertAll(samples, sample => Math.Clamp(sample, -limit, limit));
    }

    private static Sound Analyze(FeatureOptions features, float[] samples, double speed, ushort[] states)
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
            states.Length == 0
                ? []
                : Arrays.Of(frames, i => states[Math.Min((int)((i * speed) + 0.5), states.Length - 1)]));
    }

    private sealed class Labeller(Model model, StateMap map, TrellisRunner runner)
    {
        private readonly FeatureExtractor _extractor = new(model.Acoustics.Features, model.Acoustics.NewDetector());

        // Each frame's tied state; null when the transcript does not fit.
        public ushort[]? Label(float[] samples, ManifestRow row)
        {
            FeatureOptions features = model.Acoustics.Features;
            string[] words = Transcript.Words(row.Text);
            var trellis = new Trellis(Trellis.Network(words, model, model.Acoustics.Search));
            _extractor.Hear(samples, features.SampleRate);
            if (runner.Run(trellis, _extractor.ToRecording(row, words), bestOnly: true) is not { } passage)
            {
                return null;
            }

            ushort[] states = Arrays.Of((samples.Length / features.HopSamples) + 1, _ => map.Silence);
            foreach (Visit visit in passage.Visits.Where(visit => map.PhoneOf[visit.State] != map.SilentPhone))
            {
                states[_extractor.Utterance.Time(visit.Frame)] = (ushort)visit.State;
            }

            return states;
        }
    }
}
