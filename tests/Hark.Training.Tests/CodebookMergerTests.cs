using Hark.Core.Numerics;
using Hark.Training.Augmentation;
using Hark.Training.Models;

namespace Hark.Training.Tests;

public class CodebookMergerTests
{
    [Fact]
    public void The_nearest_Gaussians_merge_and_their_weights_add()
    {
        Gaussian[] line = [new([0], [1]), new([10], [1]), new([1], [1])];
        var mixtures = new MixtureParameters([new([line], [[[0.1f, 0.8f, 0.1f]], [[0.4f, 0.2f, 0.4f]]])]);

        CodebookParameters merged = CodebookMerger.Shrink(mixtures, 2).Codebooks[0];

        Assert.Equal([(10, 1), (0.5f, 1.25f)], merged.Gaussians[0].Select(g => (g.Mean[0], g.Variance[0])));
        Assert.Equal([[0.8f, 0.2f], [0.2f, 0.8f]], merged.Weights.Select(state => state[0]));
    }

    [Fact]
    public void A_state_keeps_its_mean_and_its_variance()
    {
        var random = new Random(1);
        for (int size = 1; size <= 24; size++)
        {
            Gaussian[] gaussians = Arrays.Of(20, _ => new Gaussian([random.Between(-5, 5)], [random.Between(0.1, 2)]));
            var whole = new CodebookParameters([gaussians], [[Arrays.Of(20, _ => random.Between(0.01, 0.1))]]);

            CodebookParameters merged = CodebookMerger.Shrink(new([whole]), size).Codebooks[0];

            Assert.Equal(Math.Min(size, 20), merged.Gaussians[0].Length);
            Assert.Equal(Moments(whole), Moments(merged), (a, b) => Math.Abs(a - b) < 1e-3);
        }

        static float[] Moments(CodebookParameters codebook) => Arrays.Of(3, power => codebook.Gaussians[0]
            .Zip(codebook.Weights[0][0], (g, weight) =>
                weight * (MathF.Pow(g.Mean[0], power) + (power == 2 ? g.Variance[0] : 0)))
            .Sum());
    }
}
