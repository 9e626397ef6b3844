using Hark.Core;
using Hark.Core.Acoustics;
using Hark.Core.Features;
using Hark.Core.Storage;
using Hark.Training.Corpora;
using Hark.Training.Estimation;
using Hark.Training.Models;

namespace Hark.Training.Adaptation;

[Flags]
internal enum AdaptationMethods
{
    Mllr = 1,
    Map = 2,
    Both = Mllr | Map,
}

/// <summary>Fits a model to a voice, a microphone or a room. Only its mixtures and its usual channel change.</summary>
internal sealed class Adapter(Model model, AdaptationMethods methods, Workers workers, TrainingLog log)
{
    // The model's own idea of the channel counts for this many recordings.
    private const float ChannelPriorRecordings = 3;

    private const int MllrPasses = 2, MapPasses = 2;

    /// <summary>The adapted model's file, and the recordings that were used.</summary>
    public (byte[] Bytes, Recording[] Recordings) Adapt(IReadOnlyList<ManifestRow> rows)
    {
        AcousticModel acoustics = model.Acoustics;
        var corpus = new Corpus(rows, workers, log);
        log.Progress($"reading {rows.Count} recordings");
        FeatureOptions features = WithChannel(acoustics.Features, corpus, rows.Count);
        MixtureParameters original = MixtureQuantizer.Restore(acoustics.Mixtures), mixtures = original;
        (Recording Recording, Trellis Trellis)[] takes =
            Screen(corpus.Read(() => new FeatureExtractor(features, acoustics.NewDetector())), original);
        Recording[] recordings = Array.ConvertAll(takes, take => take.Recording);
        Statistics Gather(string stage)
        {
            var statistics = Statistics.Gather(mixtures, null, recordings, workers, (runner, i) =>
                runner.Run(takes[i].Trellis, recordings[i], bestOnly: false));
            log.Progress($"{stage}: log-likelihood {statistics.LogLikelihood / statistics.Frames:0.000} a frame");
            return statistics;
        }

        int blockWidth = features.Htk?.StaticOrder(features.Cepstra).Length ?? features.Cepstra;

        // Each pass aligns with the latest model, but estimates afresh from the one that its method began with.
        for (int pass = 1; methods.HasFlag(AdaptationMethods.Mllr) && pass <= MllrPasses; pass++)
        {
            mixtures = new Mllr(original, Gather($"MLLR, pass {pass} of {MllrPasses}"), blockWidth, workers).Adapt();
        }

        MixtureParameters prior = mixtures;
        for (int pass = 1; methods.HasFlag(AdaptationMethods.Map) && pass <= MapPasses; pass++)
        {
            mixtures = Map.Adapt(prior, Gather($"MAP, pass {pass} of {MapPasses}"));
        }

        OrderedDictionary<string, ReadOnlyMemory<byte>> sections = model.File.ToSections();
        sections[FeatureOptions.Tag] = features.Write();
        sections[MixtureTable.Tag] = MixtureQuantizer.Quantize(mixtures);
        return (ModelFile.Pack(sections), recordings);
    }

    private FeatureOptions WithChannel(FeatureOptions features, Corpus corpus, int recordings)
    {
        float trust = recordings / (ChannelPriorRecordings + recordings);
        return features.MeanPrior.Length > 0 && corpus.UsualMean(features, model.Acoustics.NewDetector) is [_, ..] usual
            ? features with { MeanPrior = [.. features.MeanPrior.Zip(usual, (a, b) => float.Lerp(a, b, trust))] }
            : features;
    }

    // A wrong transcript would teach the model the wrong sounds.
    private (Recording, Trellis)[] Screen(Recording[] recordings, MixtureParameters mixtures)
    {
        log.Progress($"checking the transcripts");
        AcousticModel plain = model.Acoustics with { StateEmbeddings = null };
        (TrellisRunner Runner, IAcousticScorer Scorer)[] tools =
            [.. TrellisRunner.Team(mixtures, null, workers).Select(runner => (runner, plain.NewScorer()))];
        var checks = workers.Map(recordings.Length, tools, (tool, i) => Workers.Attempt(() =>
        {
            var trellis = new Trellis(Trellis.Network(recordings[i].Words, model, model.Acoustics.Search));
            Passage path = tool.Runner.Run(trellis, recordings[i], bestOnly: true)
                ?? throw new HarkException(null, Misfit.TooShort);
            return (Trellis: trellis, Misfit: Misfit.Of(recordings[i], path, tool.Scorer));
        }));
        double limit = Misfit.Limit(checks.Where(check => check.Error is null).Select(check => check.Result.Misfit));
        var checkOf = recordings.Zip(checks).ToDictionary();
        Recording[] sound = log.Sift(recordings, recording =>
            checkOf[recording].Error?.Cause ?? (checkOf[recording].Result.Misfit > limit ? Misfit.Cause : null));
        return Array.ConvertAll(sound, recording => (recording, checkOf[recording].Result.Trellis));
    }
}
