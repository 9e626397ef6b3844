using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.Core.Storage;
using Hark.Training.Augmentation;
using Hark.Training.Models;

namespace Hark.Core.Tests;

public class ScorerTests
{
    [Fact]
    public void Vectors_give_the_bits_of_the_plain_loops_for_any_model_and_any_input()
    {
        float[] wild = [float.MaxValue, float.MinValue, float.NaN, float.PositiveInfinity, 0];
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            MixtureTable table =
                Quantize(RandomMixtures(random, maxGaussians: seed % 10 == 0 ? 256 : 20, leastDeviation: 1e-4));
            GaussianScorer plain = new(table, vectorized: false), vector = new(table);
            for (int frame = 0; frame < 6; frame++)
            {
                float[] features = Arrays.Of(
                    table.Scales.Length, _ => frame < 2 ? random.Pick(wild) : random.Between(-4, 4));
                int[] costs = Costs(plain, table.StateCount, features);

                Assert.Equal(costs, Costs(vector, table.StateCount, features));
                Assert.All(costs, cost => Assert.InRange(cost, 0, Cost.Max));
            }
        }
    }

    [Fact]
    public void Single_Gaussians_cost_what_they_would_as_mixtures()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            (int states, int width) = (random.Next(1, 700), random.Next(1, 49));
            float[] Row(double least, double most) => Arrays.Of(width, _ => random.Between(least, most));
            MixtureTable table = Quantize(new(Arrays.Of(states, _ =>
                new CodebookParameters([[new Gaussian(Row(-2, 2), Row(0.5, 2))]], [[[1f]]]))));
            var single = new SingleGaussianScorer(table, vectorized: seed % 2 == 0);
            for (int frame = 0; frame < 3; frame++)
            {
                (float[] features, int first) = (Row(-3, 3), random.Next(states));
                int[] expected = Costs(new GaussianScorer(table), states, features);

                single.SetFrame(features);

                Assert.Equal(expected[first..].Min(), single.LeastCost(first..states));
                Assert.Equal(expected, Costs(single, states, features));
            }
        }
    }

    [Fact]
    public void The_largest_distance_that_the_format_allows_does_not_overflow()
    {
        const int Width = MixtureTable.MaxStreamWidth, Limit = MixtureTable.FeatureLimit;
        short[] blocks = Arrays.Of(Width * 16, i => i % 32 < 16 ? (short)-Limit : short.MaxValue);
        long expected =
            (MixtureTable.MaxBias + ((long)Width * 2 * Limit * 2 * Limit)) * Cost.PerNat / MixtureTable.DistancePerNat;
        foreach (bool vectorized in new[] { false, Simd.IsSupported })
        {
            uint[] keys = new uint[8];

            GaussianKernels.Measure(
                Arrays.Of(Width, _ => (short)Limit), blocks, Arrays.Of(8, _ => MixtureTable.MaxBias), 0, keys,
                vectorized);

            Assert.All(keys, key => Assert.Equal(expected, GaussianKernels.CostOf(key)));
        }
    }

    [Fact]
    public void Integer_costs_are_within_a_nat_of_floating_point()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            MixtureParameters mixtures = RandomMixtures(
                random, maxGaussians: GaussianScorer.Nearest, leastDeviation: 0.7);
            MixtureTable table = Quantize(mixtures);
            float[] features = Arrays.Of(table.Scales.Length, _ => random.Between(-1, 1));

            // The integers are densities over integer units, which adds the same to every state.
            double units = table.Scales.Sum(scale => Math.Log(scale)) * Cost.PerNat;
            int[] reference = Costs(new FloatScorer(mixtures), table.StateCount, features);
            Assert.All(
                reference.Zip(Costs(new GaussianScorer(table), table.StateCount, features)),
                pair => Assert.Equal(pair.First + units, pair.Second, (double)Cost.PerNat));
        }
    }

    [Fact]
    public void A_projection_scores_as_the_projected_model_would_score_the_projected_features()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            MixtureParameters mixtures = RandomMixtures(
                random, maxGaussians: GaussianScorer.Nearest, leastDeviation: 0.7, group: 3);
            float[][] rows = Arrays.Of(3, _ => Arrays.Of(3, _ => random.Between(-0.4, 0.4)));
            float[] Mapped(float[] vector) =>
                [.. vector.Chunk(3).SelectMany(part => rows.Select(row => row.Zip(part, (a, b) => a * b).Sum()))];
            var projected = new MixtureParameters([.. mixtures.Codebooks.Select(codebook => codebook with
            {
                Gaussians = Array.ConvertAll(
                    codebook.Gaussians, stream => Array.ConvertAll(stream, g => g with { Mean = Mapped(g.Mean) })),
            })]);
            MixtureTable table = Quantize(mixtures);
            float[] features = Arrays.Of(table.Scales.Length, _ => random.Between(-1, 1));
            double units = table.Scales.Sum(scale => Math.Log(scale)) * Cost.PerNat;
            var scorer = new GaussianScorer(table);
            int[] before = Costs(scorer, table.StateCount, features);

            scorer.Project(new Projection(rows));

            Assert.All(
                Costs(new FloatScorer(projected), table.StateCount, Mapped(features))
                    .Zip(Costs(scorer, table.StateCount, features)),
                pair => Assert.Equal(pair.First + units, pair.Second, (double)Cost.PerNat));
            scorer.Project(null);
            Assert.Equal(before, Costs(scorer, table.StateCount, features));
        }
    }

    [Fact]
    public void The_log_add_table_follows_its_formula()
    {
        for (int gap = 0; gap < 2 * MixtureKernels.LogAddTable.Length; gap++)
        {
            Assert.Equal(8 * Math.Log(1 + Math.Exp(-gap / 8.0)), MixtureKernels.LogAddTable[gap / 2], 0.65);
        }
    }

    private static int[] Costs(IAcousticScorer scorer, int states, float[] features)
    {
        int[] costs = new int[states];
        scorer.SetFrame(features);
        scorer.Score(Arrays.Of(states, state => state), costs);
        return costs;
    }

    private static MixtureTable Quantize(MixtureParameters mixtures) =>
        new(new SectionReader(MixtureQuantizer.Quantize(mixtures), "test", MixtureTable.Tag));

    private static MixtureParameters RandomMixtures(
        Random random, int maxGaussians, double leastDeviation, int group = 1)
    {
        int[] widths = Arrays.Of(random.Next(1, 4), _ => group * random.Next(1, 20 / group));
        return new MixtureParameters(Arrays.Of(random.Next(1, 5), _ =>
        {
            int gaussians = random.Next(1, maxGaussians + 1);
            return new CodebookParameters(
                Array.ConvertAll(widths, width => Arrays.Of(gaussians, _ => new Gaussian(
                    Arrays.Of(width, _ => random.Between(-2, 2)),
                    Arrays.Of(width, _ => MathF.Pow(random.LogBetween(leastDeviation, 2), 2))))),
                Arrays.Of(random.Next(1, 70), _ =>
                    Array.ConvertAll(widths, _ => Arrays.Of(gaussians, _ => random.LogBetween(1e-4, 1) / gaussians))));
        }));
    }
}
