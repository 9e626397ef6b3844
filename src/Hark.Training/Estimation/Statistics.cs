using System.Numerics.Tensors;
using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.Training.Corpora;
using Hark.Training.Models;

namespace Hark.Training.Estimation;

/// <summary>
/// What a pass over the recordings credits to each state and Gaussian. Each codebook's sums are made by one thread, in
/// the order of the recordings, so they have the same bits for any number of threads.
/// </summary>
internal sealed class Statistics
{
    private const float LeastShare = 1e-5f;

    // Passages are held for this many frames at a time.
    private const int BatchFrames = 40_000;

    private readonly int[] _widths;

    private Statistics(MixtureParameters mixtures)
    {
        _widths = mixtures.StreamWidths;
        Gaussians = [.. mixtures.Codebooks.Select(codebook => Arrays.Of(_widths.Length, s =>
            Arrays.Of(codebook.Gaussians[s].Length, _ => new Moments(_widths[s]))))];
        Weights = [.. mixtures.Codebooks.SelectMany(codebook => codebook.Weights)
            .Select(state => Array.ConvertAll(state, stream => new float[stream.Length]))];
        (Occupancy, Stayed) = (new double[Weights.Length], new double[Weights.Length]);
    }

    /// <summary>[codebook][stream][Gaussian].</summary>
    public Moments[][][] Gaussians { get; }

    /// <summary>Frames, [state][stream][Gaussian].</summary>
    public float[][][] Weights { get; }

    /// <summary>The frames of each state.</summary>
    public double[] Occupancy { get; }

    /// <summary>Those of them after which it stayed.</summary>
    public double[] Stayed { get; }

    public double LogLikelihood { get; private set; }

    public long Frames { get; private set; }

    /// <summary>
    /// Sums the passages that <paramref name="pass"/> finds for the recordings, given by their indices.
    /// </summary>
    public static Statistics Gather(
        MixtureParameters mixtures, float[]? stays, IReadOnlyList<Recording> recordings, Workers workers,
        Func<TrellisRunner, int, Passage?> pass)
    {
        var statistics = new Statistics(mixtures);
        TrellisRunner[] runners = TrellisRunner.Team(mixtures, stays, workers);
        for (int first = 0, count; first < recordings.Count; first += count)
        {
            int frames = count = 0;
            while (first + count < recordings.Count && frames < BatchFrames)
            {
                frames += recordings[first + count++].Frames;
            }

            Passage?[] passages = workers.Map(count, runners, (runner, i) => pass(runner, first + i));
            (Recording, Passage)[] batch =
                [.. passages.Index().Where(one => one.Item is not null)
                    .Select(one => (recordings[first + one.Index], one.Item!))];
            workers.Run(
                workers.Count, runners, (runner, part) => statistics.Add(batch, runner.Scorer, part, workers.Count));
            foreach ((Recording recording, Passage passage) in batch)
            {
                statistics.LogLikelihood += passage.LogLikelihood;
                statistics.Frames += recording.Frames;
            }
        }

        return statistics;
    }

    private void Add((Recording, Passage)[] batch, FloatScorer scorer, int part, int parts)
    {
        Span<float> buffer = stackalloc float[MixtureTable.MaxCodebookGaussians];
        foreach ((Recording recording, Passage passage) in batch)
        {
            int frame = -1;
            foreach (Visit visit in passage.Visits)
            {
                if (scorer.CodebookOf(visit.State) % parts != part)
                {
                    continue;
                }

                if (visit.Frame != frame)
                {
                    scorer.SetFrame(recording[frame = visit.Frame]);
                }

                Add(visit, recording[frame], scorer, buffer);
            }
        }
    }

    private void Add(Visit visit, ReadOnlySpan<float> features, FloatScorer scorer, Span<float> buffer)
    {
        Occupancy[visit.State] += visit.Weight;
        Stayed[visit.State] += visit.Stayed;
        for (int s = 0; s < _widths.Length; features = features[_widths[s++]..])
        {
            Moments[] gaussians = Gaussians[scorer.CodebookOf(visit.State)][s];
            ReadOnlySpan<float> shares = gaussians.Length == 1 ? [1f] : scorer.Shares(visit.State, s, buffer);
            TensorPrimitives.MultiplyAdd(shares, visit.Weight, Weights[visit.State][s], Weights[visit.State][s]);
            for (int g = 0; g < shares.Length; g++)
            {
                if (shares[g] * visit.Weight >= LeastShare)
                {
                    gaussians[g].Add(features, shares[g] * visit.Weight);
                }
            }
        }
    }
}
