using System.Numerics.Tensors;
using Hark.Core;
using Hark.Core.Acoustics;
using Hark.Core.Neural;
using Hark.Core.Storage;
using Hark.Training.Neural;

namespace Hark.Training.Tests.Engine;

public class StateTastesTests
{
    private const int Traits = StateTastes.Traits;

    private static readonly PhoneSet Phones = Model.English.Acoustics.Phones;
    private static readonly StateMap Map = new(Phones, Model.English.Acoustics.Mixtures.StateCount);

    [Theory]
    [InlineData(300)]
    [InlineData(short.MaxValue)]
    public void Vectors_and_plain_loops_both_give_the_clamped_sum_of_products(int largestTrait)
    {
        for (int seed = 0; seed < 50; seed++)
        {
            var random = new Random(seed);
            int states = random.Next(1, 90), first = random.Next(states) / Strip.Outputs * Strip.Outputs;
            int count = random.Next(1, states - first + 1);
            sbyte[][] rows = Many.Of(states, _ => Many.Of(Traits, _ => (sbyte)random.Next(-128, 128)));
            short[] traits = Many.Of(Traits, _ => (short)random.Next(-largestTrait, largestTrait + 1));
            ReadOnlyMemory<byte> section = StateTastes.Write(states, (state, trait) => rows[state][trait]);
            var tastes = new StateTastes(new SectionReader(section, "test", StateTastes.Tag), states);
            ushort[] expected = Many.Of(count, i => (ushort)(7 + Math.Clamp(
                48 - Math.Floor(rows[first + i].Zip(traits, (a, b) => (double)a * b).Sum() / 4096), 0, 112)));
            foreach (bool vectorized in new[] { false, Simd.IsSupported })
            {
                ushort[] costs = Many.Of(count + MixtureTable.SpareWeights, _ => (ushort)7);

                tastes.AddCosts(traits, first, count, costs, vectorized);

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
        var tastes = new FloatTastes(Map, new long[Map.PhoneOf.Length], random);
        var learner = new StateLearner(Map, tastes);
        int phone = Array.IndexOf(Phones.Names, "OY");
        int[] labels = Map.StatesOf[phone][..4];
        float[][] traits = Many.Of(labels.Length, _ => Many.Of(Traits, _ => (float)random.NextGaussian()));
        for (int update = 0; update < 60; update++)
        {
            Array.Clear(learner.Gradient);
            for (int i = 0; i < labels.Length; i++)
            {
                learner.Learn(traits[i], phone, labels[i], 1, new float[Traits]);
            }

            tastes.Step(learner.Gradient, 0.01f * (1 - (update / 60f)));
        }

        Assert.All(labels.Zip(traits), lesson =>
        {
            double Chance(int state) => Math.Exp(tastes.LogPriors[state]
                + TensorPrimitives.Dot(lesson.Second, tastes.Values.AsSpan(state * Traits, Traits)));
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
