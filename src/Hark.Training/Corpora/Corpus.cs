using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Core.Signal;
using Hark.IO.Audio;

namespace Hark.Training.Corpora;

/// <summary>
/// Reads a manifest's recordings into memory, on every core. What cannot be used is named and skipped.
/// </summary>
internal sealed class Corpus(IReadOnlyList<ManifestRow> rows, Workers workers, TrainingLog log)
{
    /// <summary>Twenty-four hours of speech, which takes 1.3 GB.</summary>
    public const int MaxFrames = 24 * 3600 * 100;

    // This many recordings tell the usual rate and the usual channel well enough.
    private const int SampleSize = 400;

    /// <summary>
    /// The features for a new model, at a given rate or else at that which nine in ten recordings reach.
    /// </summary>
    public FeatureOptions ChooseFeatures(int? sampleRate)
    {
        // Bands above what the recordings hold would be all noise, and different noise from another microphone.
        var features = new FeatureOptions();
        if ((sampleRate ?? UsualRate()) < features.SampleRate)
        {
            features = features with
            {
                SampleRate = 8000,
                WindowSamples = 205,
                HopSamples = 80,
                FftSize = 256,
                Filters = 20,
                HighHz = 3700,
            };
        }

        return features with { MeanPrior = UsualMean(features, () => new EnergyDetector(features.Filters)) };
    }

    /// <summary>The mean over recordings of the mean cepstrum of speech; empty when none can be read.</summary>
    public float[] UsualMean(FeatureOptions options, Func<ISpeechDetector> newDetector)
    {
        FeatureExtractor[] listeners =
            workers.Equip(() => new FeatureExtractor(options with { MeanPrior = [] }, newDetector()));
        float[][] means = Succeeding(listeners, (extractor, row) =>
        {
            extractor.Hear(row.Audio);
            return extractor.Features.Mean.Value.ToArray();
        });
        return means.Length == 0 ? [] : Arrays.Of(options.Cepstra, c => means.Average(mean => mean[c]));
    }

    /// <summary>The recordings in the manifest's order.</summary>
    public Recording[] Read(Func<FeatureExtractor> newListener)
    {
        var recordings = new List<Recording>();
        int frames = 0;
        IEnumerable<(ManifestRow, Recording)> all = Each(
            workers.Equip(newListener), self => self, (extractor, row, words) => extractor.ToRecording(row, words));
        foreach ((ManifestRow row, Recording recording) in all)
        {
            recordings.Add(recording);
            frames += recording.Frames;
            if (frames > MaxFrames)
            {
                throw new HarkException(
                    log.Manifest, "the recordings pass the limit of 24 hours of speech.", row.Line);
            }
        }

        return log.RequireAny(recordings);
    }

    /// <summary>A copy of each recording for each perturbation.</summary>
    public Recording[] Perturb(Recording[] originals, Perturbation[] ways, Func<FeatureExtractor> newListener)
    {
        Recording? Copy(FeatureExtractor extractor, int job) => Workers.Attempt(() =>
        {
            Recording original = originals[job / ways.Length];
            extractor.Hear(original.Row.Audio, ways[job % ways.Length]);
            return extractor.ToRecording(original.Row, original.Words) with { IsCopy = true };
        }).Result;

        return [.. workers.Map(originals.Length * ways.Length, workers.Equip(newListener), Copy).OfType<Recording>()];
    }

    /// <summary>Hears each recording and makes something of it, a batch at a time, in the manifest's order.</summary>
    /// <param name="tools">One for each worker.</param>
    /// <param name="listenerOf">A tool's listener.</param>
    /// <param name="use">
    /// Takes a tool that has just heard a row, with the row's words. It may throw to skip the row.
    /// </param>
    public IEnumerable<(ManifestRow Row, T Result)> Each<TTool, T>(
        TTool[] tools, Func<TTool, FeatureExtractor> listenerOf, Func<TTool, ManifestRow, string[], T> use)
    {
        foreach (ManifestRow[] batch in rows.Chunk(32 * workers.Count))
        {
            var outcomes = workers.Map(batch.Length, tools, (tool, i) => Workers.Attempt(() =>
            {
                string[] words = Transcript.Words(batch[i].Text);
                listenerOf(tool).Hear(batch[i].Audio);
                return (Made: use(tool, batch[i], words), listenerOf(tool).Warning);
            }));
            foreach ((ManifestRow row, ((T made, string? warning), HarkException? error)) in batch.Zip(outcomes))
            {
                if (error is not null)
                {
                    log.Skip(row, error);
                    continue;
                }

                if (warning is not null)
                {
                    log.Warn(warning);
                }

                yield return (row, made);
            }
        }
    }

    private int UsualRate()
    {
        int[] rates = [.. Succeeding(new int[workers.Count], (_, row) =>
        {
            using var audio = AudioReader.Open(row.Audio);
            return audio.SampleRate;
        }).Order()];
        return rates.Length == 0 ? new FeatureOptions().SampleRate : rates[rates.Length / 10];
    }

    // Looks at a sample of the rows. Those that fail are reported when they are read in earnest.
    private T[] Succeeding<TTool, T>(TTool[] tools, Func<TTool, ManifestRow, T> look)
    {
        ManifestRow[] spoken = [.. rows.Where(row => row.Text.Length > 0)];
        int count = Math.Min(spoken.Length, SampleSize);
        return [.. workers.Map(
            count, tools, (tool, i) => Workers.Attempt(() => look(tool, spoken[(long)i * spoken.Length / count])))
            .Where(outcome => outcome.Error is null).Select(outcome => outcome.Result!)];
    }
}
