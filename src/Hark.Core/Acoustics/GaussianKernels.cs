using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hark.Core.Numerics;
using static Hark.Core.Acoustics.MixtureTable;

namespace Hark.Core.Acoustics;

/// <summary>
/// Finds a codebook's nearest Gaussians. A Gaussian's result is a key, its cost above its index in the low byte, so
/// that one unsigned minimum finds both, and no two keys are equal.
/// </summary>
internal static class GaussianKernels
{
    // From 1/1024 nat to the 1/8 nat of a cost.
    private const int DistanceShift = 7;

    public static uint Key(int distance, int index) => (uint)((distance >> DistanceShift << 8) + index);

    public static int CostOf(uint key) => (int)(key >> 8);

    public static int IndexOf(uint key) => (int)(key & 0xFF);

    /// <summary>
    /// Sets a key for each Gaussian in whole blocks, numbering them from <paramref name="firstIndex"/>.
    /// </summary>
    public static void Measure(
        ReadOnlySpan<short> features,
        ReadOnlySpan<short> blocks,
        ReadOnlySpan<int> biases,
        int firstIndex,
        Span<uint> keys,
        bool vectorized)
    {
        if (vectorized)
        {
            MeasureVectors(features, blocks, biases, firstIndex, keys);
            return;
        }

        for (int g = 0; g < keys.Length; g++)
        {
            int distance = biases[g];
            for (int d = 0; d < features.Length; d++)
            {
                int at = MeanIndex(features.Length / 2, g, d);
                int z = (((features[d] - blocks[at]) * blocks[at + (PairShorts / 2)]) + (1 << 14)) >> 15;
                distance += z * z;
            }

            keys[g] = Key(distance, firstIndex + g);
        }
    }

    /// <summary>Fills <paramref name="nearest"/> with the least keys, in order.</summary>
    public static void Select(ReadOnlySpan<uint> keys, Span<uint> nearest, bool vectorized)
    {
        // Subtracting the floor wraps the keys already taken round to huge values.
        uint floor = 0;
        for (int n = 0; n < nearest.Length; n++)
        {
            uint least = uint.MaxValue;
            if (vectorized)
            {
                Vector<uint> lanes = Vector<uint>.AllBitsSet, floors = new(floor);
                foreach (ref readonly Block block in MemoryMarshal.Cast<uint, Block>(keys))
                {
                    Vector<uint> some = Simd.Load(in block[0]) - floors;
                    lanes = Vector.Min(lanes, Vector<int>.Count < BlockGaussians
                        ? Vector.Min(some, Simd.Load(in block[0], Vector<int>.Count) - floors)
                        : some);
                }

                least = Simd.MinAcross(lanes);
            }
            else
            {
                foreach (uint key in keys)
                {
                    least = Math.Min(least, key - floor);
                }
            }

            nearest[n] = floor + least;
            floor += least + 1;
        }
    }

    private static void MeasureVectors(
        ReadOnlySpan<short> features,
        ReadOnlySpan<short> blocks,
        ReadOnlySpan<int> biases,
        int firstIndex,
        Span<uint> keys)
    {
        ref short x = ref MemoryMarshal.GetReference(features);
        ref short means = ref MemoryMarshal.GetReference(blocks);
        Vector<int> indices = Vector<int>.Indices + new Vector<int>(firstIndex);
        for (int g = 0; g < keys.Length; g += BlockGaussians, indices += new Vector<int>(BlockGaussians))
        {
            // A block is one vector wide on AVX2, and two on NEON.
            Simd.PairSums first = default, second = default;
            for (nint d = 0; d < features.Length; d += 2, means = ref Unsafe.Add(ref means, PairShorts))
            {
                Vector<short> pair = Simd.RepeatPair(in Unsafe.Add(ref x, d));
                AddSquares(ref first, pair, in means, 0);
                if (Vector<int>.Count < BlockGaussians)
                {
                    AddSquares(ref second, pair, in means, Vector<short>.Count);
                }
            }

            Keys(first.Total + Simd.Load(in biases[g]), indices).StoreUnsafe(ref keys[g]);
            if (Vector<int>.Count < BlockGaussians)
            {
                int half = Vector<int>.Count;
                Keys(second.Total + Simd.Load(in biases[g], half), indices + new Vector<int>(half))
                    .StoreUnsafe(ref keys[g], (nuint)half);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddSquares(ref Simd.PairSums squares, Vector<short> pair, ref readonly short means, int offset)
    {
        Vector<short> z =
            Simd.MultiplyQ15(pair - Simd.Load(in means, offset), Simd.Load(in means, offset + (PairShorts / 2)));
        squares.Add(z, z);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> Keys(Vector<int> distances, Vector<int> indices) =>
        Vector.AsVectorUInt32((distances >> DistanceShift << 8) + indices);

    [InlineArray(BlockGaussians)]
    private struct Block
    {
        private uint _first;
    }
}
