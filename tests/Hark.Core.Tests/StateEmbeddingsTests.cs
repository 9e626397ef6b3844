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
    private static readonly StateMap Map = StateMap.Of(Model.English.Acoustics);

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
}
