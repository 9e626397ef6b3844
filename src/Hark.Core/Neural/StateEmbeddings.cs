using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hark.Core.Numerics;
using Hark.Core.Storage;

namespace Hark.Core.Neural;

// The section "TAST": what each tied state makes of the embedding by which the speech network describes a frame.
//
//   table i8[EmbeddingSize * S]   [16 states, pair of dimensions, state, 2], with S rounded up to a multiple of 16
//
// The sum of a frame's embedding times a state's embedding says how much likelier that state is than the others of its
// phone.

/// <summary>
/// Lets the speech network tell a phone's tied states apart: its start from its end, and one context from another.
/// Immutable.
/// </summary>
internal sealed class StateEmbeddings(SectionReader section, int states)
{
    public const string Tag = "TAST";
    public const int EmbeddingSize = 32;

    /// <summary>A sum of products is a cost after this shift.</summary>
    public const int SumShift = 12;

    /// <summary>A state that the embedding says nothing about pays this; none pays under 0 or over the most.</summary>
    public const int Indifferent = 6 * Cost.PerNat, MostCost = 14 * Cost.PerNat;

    private readonly Table<sbyte> _embeddings = section.Table<sbyte>(Length(states));

    public sbyte this[int state, int dimension] =>
        _embeddings[Accumulators.WeightIndex(EmbeddingSize, dimension, state)];

    /// <summary>The section for some states, given each one's weight in each dimension.</summary>
    public static ReadOnlyMemory<byte> Write(int states, Func<int, int, sbyte> weight)
    {
        sbyte[] embeddings = new sbyte[Length(states)];
        for (int at = 0; at < EmbeddingSize * states; at++)
        {
            embeddings[Accumulators.WeightIndex(EmbeddingSize, at % EmbeddingSize, at / EmbeddingSize)] =
                weight(at / EmbeddingSize, at % EmbeddingSize);
        }

        return new SectionWriter().Table<sbyte>(embeddings).Bytes;
    }

    /// <summary>
    /// Adds to the costs of a run of states, which starts at a multiple of <see cref="Accumulators.Outputs"/>. Up to
    /// fifteen costs after them are overwritten.
    /// </summary>
    public void AddCosts(ReadOnlySpan<short> embedding, int first, int count, Span<ushort> costs, bool vectorized)
    {
        if (vectorized)
        {
            AddVectors(embedding[..EmbeddingSize], first, count, costs);
            return;
        }

        for (int i = 0; i < count; i++)
        {
            int sum = 0;
            for (int dimension = 0; dimension < EmbeddingSize; dimension++)
            {
                sum += embedding[dimension] * this[first + i, dimension];
            }

            costs[i] += (ushort)Math.Clamp(Indifferent - (sum >> SumShift), 0, MostCost);
        }
    }

    private static long Length(long states) =>
        (states + Accumulators.Outputs - 1) / Accumulators.Outputs * Accumulators.Outputs * EmbeddingSize;

    private void AddVectors(ReadOnlySpan<short> embedding, int first, int count, Span<ushort> costs)
    {
        Span<int> sums = stackalloc int[Accumulators.Outputs];
        ref sbyte embeddings = ref Unsafe.Add(ref MemoryMarshal.GetReference(_embeddings.Span), first * EmbeddingSize);
        for (int i = 0; i < count; i += Accumulators.Outputs)
        {
            Accumulators block = default;
            for (int dimension = 0; dimension < EmbeddingSize; dimension += 2,
                embeddings = ref Unsafe.Add(ref embeddings, Accumulators.PairBytes))
            {
                block.Add(in embedding[dimension], new Accumulators.Weights(in embeddings));
            }

            block.Store(ref sums[0]);
            for (int at = 0; at < Accumulators.Outputs; at += Vector<ushort>.Count)
            {
                Vector<int> low = Simd.Load(in sums[at]), high = Simd.Load(in sums[at], Vector<int>.Count);
                Vector<ushort> more = Vector.AsVectorUInt16(Vector.Narrow(CostsOf(low), CostsOf(high)));
                (Simd.Load(in costs[i + at]) + more).CopyTo(costs[(i + at)..]);
            }
        }
    }

    private static Vector<int> CostsOf(Vector<int> sums) =>
        Vector.Min(Vector.Max(new Vector<int>(Indifferent) - (sums >> SumShift), Vector<int>.Zero), new(MostCost));
}
