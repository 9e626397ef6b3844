using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
                foreach (Vector<uint> some in MemoryMarshal.Cast<uint, Vector<uint>>(keys))
                {
                    lanes = Vector.Min(lanes, some - floors);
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
        int pairs = features.Length / 2;
        ref short x = ref MemoryMarshal.GetReference(features);
        for (int g = 0; g < keys.Length; g += Vector<int>.Count)
        {
            ref short means = ref Unsafe.Add(ref MemoryMarshal.GetReference(blocks), MeanIndex(pairs, g, 0));
            Simd.PairSums squares = default;
            for (int p = 0; p < pairs; p++, means = ref Unsafe.Add(ref means, PairShorts))
            {
                Vector<short> difference = Simd.RepeatPair(in Unsafe.Add(ref x, 2 * p)) - Simd.Load(in means);
                Vector<short> z = Simd.MultiplyQ15(difference, Simd.Load(in means, PairShorts / 2));
                squares.Add(z, z);
            }

            Vector<int> cost = (squares.Total + Simd.Load(in biases[g])) >> DistanceShift;
            Vector.AsVectorUInt32((cost << 8) + Vector<int>.Indices + new Vector<int>(firstIndex + g))
                .StoreUnsafe(ref keys[g]);
        }
    }
}
