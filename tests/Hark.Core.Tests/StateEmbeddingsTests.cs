using System.Numerics.Tensors;
using Hark.Core.Acoustics;
using Hark.Core.Neural;
using Hark.Core.Numerics;
using Hark.Core.Storage;
using Hark.Training.Neural;

namespace Hark.Core.Tests;

public class StateEmbeddingsTests
{
    private const int EmbeddingSize = StateEmbeddings.EmbeddingSize;

    private static readonly PhoneSet Phones = Model.English.Acoustics.Phones;
    private static readonly StateMap Map = new(Phones, Model.English.Acoustics.Mixtures.StateCount);

    [Theory]
    [InlineData(300)]
    [InlineData(short.MaxValue)]
    public void Vectors_and_plain_loops_both_give_the_clamped_sum_of_products(int largest)
    {
        for (int seed = 0; seed < 50; seed++)
        {
            var random = new Random(seed);
            int states = random.Next(1, 90), first = random.Next(states) / Accumulators.Outputs * Accumulators.Outputs;
            int count = random.Next(1, states - first + 1);
            sbyte[][] rows = Arrays.Of(states, _ => Arrays.Of(EmbeddingSize, _ => (sbyte)random.Next(-128, 128)));
            short[] embedding = Arrays.Of(EmbeddingSize, _ => (short)random.Next(-largest, largest + 1));
            ReadOnlyMemory<byte> section = StateEmbeddings.Write(states, (state, dimension) => rows[state][dimension]);
            var embeddings = new StateEmbeddings(new SectionReader(section, "test", StateEmbeddings.Tag), states);
            ushort[] expected = Arrays.Of(count, i => (ushort)(7 + Math.Clamp(
                48 - Math.Floor(rows[first + i].Zip(embedding, (a, b) => (double)a * b).Sum() / 4096), 0, 112)));
            foreach (bool vectorized in new[] { false, Simd.IsSupported })
            {
                ushort[] costs = Arrays.Of(count + MixtureTable.SpareWeights, _ => (ushort)7);

                embeddings.AddCosts(embedding, first, count, costs, vectorized);

                Assert.Equal(expected, costs[..count]);
            }
        }
    }

    [Fact]
    public void A_state_belongs_to_the_phone_whose_units_use_it_and_fillers_to_silence()
    {
        int s = Array.IndexOf(Phones.Names, "S"), t = Array.IndexOf(Phones.Names, "T");
        int noise = Phones.Unit(Phones.Fillers[1], PhoneSet.Pause, PhoneSet.Pause, WordPosition.Inside);

        Assert.All(
            Phones.StatesOf(Phones.Unit(t, Phones.AsLeft(s), PhoneSet.Pause, WordPosition.Last)).ToArray(),
            state => Assert.Equal(t, Map.PhoneOf[state]));
        Assert.Equal(Phones.Silence, Map.PhoneOf[Phones.StatesOf(noise)[0]]);

        // One phone, one position and one context on each side hold in each use of a state.
        Assert.All(Map.StatesOf[t], state =>
            Assert.Equal(4, TensorPrimitives.Sum<float>(Map.Shares.AsSpan(state * Map.Facts, Map.Facts)), 1e-3));
    }

    [Fact]
    public void Learning_makes_the_labelled_state_the_likeliest_and_the_total_one()
    {
        var random = new Random(1);
        var embeddings = new FloatStateEmbeddings(Map, new long[Map.PhoneOf.Length], random);
        var learner = new StateLearner(Map, embeddings);
        int phone = Array.IndexOf(Phones.Names, "OY");
        int[] labels = Map.StatesOf[phone][..4];
        float[][] embedding =
            Arrays.Of(labels.Length, _ => Arrays.Of(EmbeddingSize, _ => (float)random.NextGaussian()));
        for (int update = 0; update < 60; update++)
        {
            Array.Clear(learner.Gradient);
            for (int i = 0; i < labels.Length; i++)
            {
                learner.Learn(embedding[i], phone, labels[i], 1, new float[EmbeddingSize]);
            }

            embeddings.Step(learner.Gradient, 0.01f * (1 - (update / 60f)));
        }

        Assert.All(labels.Zip(embedding), lesson =>
        {
            double Chance(int state) => Math.Exp(embeddings.LogPriors[state]
                + TensorPrimitives.Dot(lesson.Second, embeddings.Values.AsSpan(state * EmbeddingSize, EmbeddingSize)));
            Assert.Equal(lesson.First, Map.StatesOf[phone].MaxBy(Chance));
            Assert.InRange(Map.StatesOf[phone].Sum(Chance), 0.6, 1.6);
        });
    }

    [Fact]
    public void A_step_of_Muon_goes_about_equally_far_along_weak_and_strong_directions()
    {
        const int Size = 32;
        float[] gradient = new float[Size * Size], weights = new float[Size * Size];
        for (int i = 0; i < Size; i++)
        {
            gradient[(i * Size) + i] = 1 + (3 * i);
        }

        new Muon(Size, Size).Step(weights, gradient, rate: 1, decay: 0);

        Assert.All(Enumerable.Range(0, Size), i =>
            Assert.InRange(-weights[(i * Size) + i] / (0.2 * Math.Sqrt(Size)), 0.6, 1.25));
    }
}
