using System.Numerics.Tensors;
using Hark.Core.Numerics;
using Hark.Training.Corpora;
using Hark.Training.Estimation;
using Hark.Training.Models;

namespace Hark.Training.Adaptation;

/// <summary>
/// Maximum likelihood linear regression: one affine map moves the means of many Gaussians, heard or not, and one
/// factor scales their variances. All codebooks get a map first. They are then halved by sound, and each half gets a
/// map on top of that, for as long as it has the frames. Every map is held toward changing nothing, so that a few
/// recordings cannot spoil the sounds that they lack.
/// </summary>
/// <param name="model">The model to move.</param>
/// <param name="statistics">The new speech, shared among its Gaussians.</param>
/// <param name="blockWidth">A mean moves by the others in its block: cepstra, deltas or double deltas.</param>
/// <param name="workers">The threads.</param>
internal sealed class Mllr(MixtureParameters model, Statistics statistics, int blockWidth, Workers workers)
{
    // The frames that hold each map toward changing nothing, and the fewest for which a half gets a map of its own.
    private const double PriorFrames = 300, LeastClassFrames = 300, VariancePriorFrames = 300;

    private readonly CodebookParameters[] _moved = [.. model.Codebooks];

    public MixtureParameters Adapt()
    {
        Adapt([.. Enumerable.Range(0, _moved.Length)]);
        return new MixtureParameters(_moved);
    }

    private void Adapt(int[] codebooks)
    {
        Gaussian[][] streams = Arrays.Of(model.StreamWidths.Length, s => Move(
            [.. codebooks.SelectMany(c => _moved[c].Gaussians[s])],
            [.. codebooks.SelectMany(c => statistics.Gaussians[c][s])],
            [.. codebooks.SelectMany(c => Usage(model.Codebooks[c], s))]));
        for (int i = 0, first = 0; i < codebooks.Length; first += _moved[codebooks[i++]].Gaussians[0].Length)
        {
            CodebookParameters codebook = _moved[codebooks[i]];
            _moved[codebooks[i]] = codebook with
            {
                Gaussians = Array.ConvertAll(streams, stream => stream[first..(first + codebook.Gaussians[0].Length)]),
            };
        }

        foreach (int[] half in Halves(codebooks)
            .Where(half => half.Length < codebooks.Length && Frames(half) >= LeastClassFrames))
        {
            Adapt(half);
        }
    }

    private double Frames(int[] codebooks) =>
        codebooks.Sum(c => statistics.Gaussians[c][0].Sum(gaussian => gaussian.Count));

    // Each Gaussian's share of its codebook's frames, if the states are used alike.
    private static double[] Usage(CodebookParameters codebook, int stream) =>
        Arrays.Of(codebook.Gaussians[stream].Length, g => (double)codebook.Weights.Average(state => state[stream][g]));

    private Gaussian[] Move(Gaussian[] gaussians, Moments[] seen, double[] usage)
    {
        double priorPerUse = PriorFrames / usage.Sum(), frames = seen.Sum(gaussian => gaussian.Count);
        (float[] Means, double Scale)[] dimensions = workers.Map(gaussians[0].Mean.Length, d =>
        {
            int first = d - (d % blockWidth);
            Range block = first..Math.Min(first + blockWidth, gaussians[0].Mean.Length);
            double[][] inputs = Array.ConvertAll(
                gaussians, gaussian => Array.ConvertAll<float, double>([1, .. gaussian.Mean[block]], x => x));
            var regression = new Regression(inputs[0].Length);
            for (int g = 0; g < gaussians.Length; g++)
            {
                // The prior's frames lie on the mean itself, so they add weight and no shift.
                double weight = seen[g].Count + (priorPerUse * usage[g]) + 1e-12;
                double pull = seen[g].Sum[d] - (seen[g].Count * gaussians[g].Mean[d]);
                regression.Add(inputs[g], pull / weight, weight / gaussians[g].Variance[d]);
            }

            double[] shift = regression.Solve();
            float[] means = Arrays.Of(
                gaussians.Length, g => gaussians[g].Mean[d] + (float)TensorPrimitives.Dot<double>(shift, inputs[g]));
            double spread = Enumerable.Range(0, gaussians.Length)
                .Sum(g => seen[g].SquaresAround(means[g], d) / gaussians[g].Variance[d]);
            return (means, (spread + VariancePriorFrames) / (frames + VariancePriorFrames));
        });
        return Arrays.Of(gaussians.Length, g => gaussians[g] with
        {
            Mean = Array.ConvertAll(dimensions, dimension => dimension.Means[g]),
            Variance = Arrays.Of(dimensions.Length, d => (float)(gaussians[g].Variance[d] * dimensions[d].Scale)),
        });
    }

    // Two-means over the codebooks' average cepstra, from the two that lie furthest apart.
    private int[][] Halves(int[] codebooks)
    {
        Dictionary<int, float[]> sounds = codebooks.ToDictionary(c => c, c =>
        {
            double[] usage = Usage(model.Codebooks[c], 0);
            Gaussian[] gaussians = model.Codebooks[c].Gaussians[0];
            return Arrays.Of(Math.Min(blockWidth, gaussians[0].Mean.Length), d =>
                (float)gaussians.Select((gaussian, g) => usage[g] * gaussian.Mean[d]).Sum());
        });
        float[] Furthest(float[] from) => sounds.Values.MaxBy(sound => TensorPrimitives.Distance<float>(sound, from))!;
        float[] Centre(int[] half) => Arrays.Of(sounds[half[0]].Length, d => half.Average(c => sounds[c][d]));
        float[] first = Furthest(Centre(codebooks));
        float[][] centres = [first, Furthest(first)];
        float[]? Nearest(int c) => centres.MinBy(centre => TensorPrimitives.Distance<float>(sounds[c], centre));
        int[][] halves = [];
        for (int round = 0; round < 5; round++, centres = Array.ConvertAll(halves, Centre))
        {
            halves = [.. codebooks.GroupBy(Nearest).Select(half => half.ToArray())];
        }

        return halves;
    }
}
