using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Training.Corpora;
using Hark.Training.Estimation;
using Hark.Training.Units;

namespace Hark.Training.Alignment;

/// <summary>
/// The timings that a segmenter ended with, and the mean shift of a boundary, in frames, at each pass after the first.
/// </summary>
internal sealed record SegmentedCorpus((ManifestRow Row, Timing Timing)[] Recordings, IReadOnlyList<double> Shifts);

/// <summary>
/// Aligns a corpus with no model to start from, after Ivanecký's thesis. Frames become codewords, each phone is a
/// discrete HMM, and the HMMs are re-estimated and the corpus realigned until the boundaries stop moving.
/// </summary>
internal sealed class Segmenter
{
    public const int PassLimit = 50;

    private const int MaxUnaskedPasses = 12, ReestimationsInAPass = 2, MaxCodewords = 256;
    private const int MaxSampleFrames = 100_000, FramesPerCodeword = 100, Batch = 64;
    private const double SettledFrames = 0.1;

    // Each state's counts start from this many frames spread over the codewords, so that none is impossible.
    private const double PriorFrames = 10;

    private readonly FeatureOptions _features;
    private readonly Recording[] _recordings;
    private readonly HmmSet _set;
    private readonly Workers _workers;
    private readonly Trellis[] _trellises;
    private readonly int[][] _codewords;
    private readonly int _codebookSize;

    // [state][codeword]
    private double[][] _logChances = [];
    private float[] _stays = [];

    private Segmenter(FeatureOptions features, UnitSelection selection, Workers workers)
    {
        (_features, _recordings, _set, _workers) =
            (features, selection.Recordings, new HmmSet(selection.Final), workers);
        _trellises = workers.Map(_recordings.Length, i => _set.TrellisOf(_recordings[i].Words));

        // Cepstra and their first differences.
        int stride = 1 + (_recordings.Sum(recording => recording.Frames) / MaxSampleFrames);
        float[][] sample = [.. _recordings.SelectMany(recording => Enumerable.Range(0, recording.Frames)
            .Where(frame => frame % stride == 0)
            .Select(frame => recording[frame][..(2 * features.Cepstra)].ToArray()))];
        _codebookSize = Math.Clamp(sample.Length / FramesPerCodeword, 16, MaxCodewords);
        var quantizer = VectorQuantizer.Train(sample, _codebookSize, workers);
        _codewords = workers.Map(
            _recordings.Length,
            i => Arrays.Of(_recordings[i].Frames, frame => quantizer.Nearest(_recordings[i][frame])));
    }

    /// <summary>Segments a manifest's recordings, in so many passes or, for null, until they settle.</summary>
    public static SegmentedCorpus Run(
        IReadOnlyList<ManifestRow> rows, UnitOptions phones, int? passes, Workers workers, TrainingLog log)
    {
        var vocabulary = new TrainingVocabulary(phones);
        var corpus = new Corpus(rows, workers, log);
        FeatureOptions features = corpus.ChooseFeatures(null);
        Recording[] recordings =
            corpus.Read(() => new FeatureExtractor(features, new EnergyDetector(features.Filters), keepsSilence: true));
        var segmenter = new Segmenter(
            features, UnitSelection.For(recordings, vocabulary, phones with { LeastExamples = 1 }, log), workers);
        return segmenter.Run(passes, log);
    }

    private SegmentedCorpus Run(int? passes, TrainingLog log)
    {
        Reestimate(Enumerable.Range(0, _recordings.Length).Select(i => EvenSplit.Of(_recordings[i], _set.Units)));
        Timing?[] timings = Pass();
        log.Progress($"pass 1: {_codebookSize} codewords, {_set.Units.Units.Length - Inventory.Fillers} phones");
        List<double> shifts = [];
        while (shifts.Count + 1 < (passes ?? MaxUnaskedPasses)
            && (passes is not null || shifts is not [.., < SettledFrames]))
        {
            (Timing?[] before, timings) = (timings, Pass());
            double seconds = timings.Zip(before).SelectMany(pair =>
                pair is ({ } now, { } then) ? now.DistancesFrom(then) : []).DefaultIfEmpty().Average();
            shifts.Add(seconds / _features.FrameSeconds);
            log.Progress(
                $"pass {shifts.Count + 1}: mean boundary shift {shifts[^1]:0.00} frames ({1000 * seconds:0.0} ms)");
        }

        Dictionary<Recording, Timing?> timingOf = _recordings.Zip(timings).ToDictionary();
        Recording[] aligned =
            log.Sift(_recordings, recording => timingOf[recording] is null ? Misfit.TooShort : null);
        return new SegmentedCorpus(
            Array.ConvertAll(aligned, recording => (recording.Row, timingOf[recording]!)), shifts);
    }

    private Timing?[] Pass()
    {
        for (int round = 0; round < ReestimationsInAPass; round++)
        {
            Reestimate(Passages(bestOnly: false));
        }

        string[] names = Array.ConvertAll(_set.Units.Units, unit => unit.Name);
        return [.. Passages(bestOnly: true).Zip(_recordings, (path, recording) =>
            path is null ? null : Timing.Of(path.Phones, recording.Words, names, _features, recording.Seconds))];
    }

    private IEnumerable<Passage?> Passages(bool bestOnly)
    {
        ForwardBackward[] searches = _workers.Equip(() => new ForwardBackward(_set.StateCount, _stays));
        return Enumerable.Range(0, _recordings.Length).Chunk(Batch)
            .SelectMany(batch => _workers.Map(batch.Length, searches, (search, job) =>
        {
            int[] heard = _codewords[batch[job]];
            return search.Run(
                _trellises[batch[job]], heard.Length, (frame, state) => _logChances[state][heard[frame]], bestOnly);
        }));
    }

    private void Reestimate(IEnumerable<Passage?> passages)
    {
        double[][] counts = Arrays.Of(_set.StateCount, _ => new double[_codebookSize]);
        double[] stayed = new double[_set.StateCount];
        foreach ((Passage? passage, int[] heard) in passages.Zip(_codewords))
        {
            foreach (Visit visit in passage?.Visits ?? [])
            {
                counts[visit.State][heard[visit.Frame]] += visit.Weight;
                stayed[visit.State] += visit.Stayed;
            }
        }

        double[] occupancy = Array.ConvertAll(counts, state => state.Sum());
        _stays = _set.ReestimateStays(occupancy, stayed);
        _logChances = Arrays.Of(counts.Length, state => Array.ConvertAll(
            counts[state],
            count => Math.Log((count + (PriorFrames / _codebookSize)) / (occupancy[state] + PriorFrames))));
    }
}
