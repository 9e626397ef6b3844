using Hark.Core.Numerics;

namespace Hark.Training.Models;

/// <summary>
/// Makes a codebook smaller by merging, again and again, the two Gaussians whose union loses the least likelihood.
/// </summary>
internal static class CodebookMerger
{
    public static MixtureParameters Shrink(MixtureParameters mixtures, int gaussians) =>
        new([.. mixtures.Codebooks.Select(codebook => Shrink(codebook, gaussians))]);

    private static CodebookParameters Shrink(CodebookParameters codebook, int gaussians)
    {
        List<Cluster>[] streams = Arrays.Of(codebook.Gaussians.Length, s => Shrink(
            [.. codebook.Gaussians[s].Select((gaussian, g) =>
                new Cluster(gaussian, codebook.Weights.Sum(state => state[s][g]) + 1e-9f, [g]))],
            gaussians));
        return new CodebookParameters(
            Array.ConvertAll(streams, stream => stream.ConvertAll(cluster => cluster.Gaussian).ToArray()),
            Array.ConvertAll(codebook.Weights, state => Arrays.Of(streams.Length, s =>
                streams[s].ConvertAll(cluster => cluster.Members.Sum(g => state[s][g])).ToArray())));
    }

    private static List<Cluster> Shrink(List<Cluster> clusters, int count)
    {
        var pairs = new PriorityQueue<(Cluster, Cluster), double>();
        void PairWithEarlier(int i) => pairs.EnqueueRange(clusters[..i].Select(earlier =>
            ((earlier, clusters[i]), Union(earlier, clusters[i]).Spread - earlier.Spread - clusters[i].Spread)));
        for (int i = 0; i < clusters.Count; i++)
        {
            PairWithEarlier(i);
        }

        while (clusters.Count > count)
        {
            (Cluster a, Cluster b) = pairs.Dequeue();
            if (clusters.Contains(a) && clusters.Contains(b))
            {
                clusters.RemoveAll(cluster => cluster == a || cluster == b);
                clusters.Add(Union(a, b));
                PairWithEarlier(clusters.Count - 1);
            }
        }

        return clusters;
    }

    private static Cluster Union(Cluster a, Cluster b)
    {
        (Gaussian x, Gaussian y, float share) = (a.Gaussian, b.Gaussian, b.Weight / (a.Weight + b.Weight));
        float[] mean = Arrays.Of(x.Mean.Length, d => float.Lerp(x.Mean[d], y.Mean[d], share));
        float[] variance = Arrays.Of(mean.Length, d => float.Lerp(x.Variance[d], y.Variance[d], share)
            + (share * (1 - share) * (x.Mean[d] - y.Mean[d]) * (x.Mean[d] - y.Mean[d])));
        return new Cluster(new Gaussian(mean, variance), a.Weight + b.Weight, [.. a.Members, .. b.Members]);
    }

    private sealed class Cluster(Gaussian gaussian, float weight, int[] members)
    {
        public Gaussian Gaussian => gaussian;

        public float Weight => weight;

        public int[] Members => members;

        /// <summary>Twice the cost of its frames, less a constant.</summary>
        public double Spread { get; } = weight * gaussian.Variance.Sum(variance => Math.Log(variance));
    }
}
