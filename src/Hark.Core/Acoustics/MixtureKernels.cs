using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Hark.Core.Numerics;

namespace Hark.Core.Acoustics;

/// <summary>Mixes a codebook's nearest Gaussians for all its states at once, one state in each byte lane.</summary>
internal static class MixtureKernels
{
    /// <summary>
    /// How much less than the lower of two costs their sum as probabilities costs: 8 ln(1 + e^(-gap / 8)), rounded,
    /// for gaps of 0 and 1, 2 and 3, and so on.
    /// </summary>
    public static ReadOnlySpan<byte> LogAddTable => [5, 4, 4, 3, 2, 2, 2, 1, 1, 1, 1, 0, 0, 0, 0, 0];

    /// <summary>Adds each state's cost above the nearest Gaussian's, at most 255, to its sum.</summary>
    /// <param name="nearest">Keys from <see cref="GaussianKernels.Select"/>.</param>
    /// <param name="weights">[Gaussian, state], and at least a vector more.</param>
    /// <param name="states">The length of a row of weights.</param>
    /// <param name="sums">One for each state, and a vector more, which is overwritten.</param>
    /// <param name="vectorized">Whether to use vectors.</param>
    public static void Mix(
        ReadOnlySpan<uint> nearest, ReadOnlySpan<byte> weights, int states, Span<ushort> sums, bool vectorized)
    {
        if (vectorized)
        {
            MixVectors(nearest, weights, states, sums);
            return;
        }

        for (int state = 0; state < states; state++)
        {
            int mixed = weights[(GaussianKernels.IndexOf(nearest[0]) * states) + state];
            foreach (uint key in nearest[1..])
            {
                int cost = Math.Min(
                    weights[(GaussianKernels.IndexOf(key) * states) + state] + Behind(key, nearest[0]), 255);
                mixed = Math.Max(Math.Min(mixed, cost) - LogAddTable[Math.Min(Math.Abs(mixed - cost) / 2, 15)], 0);
            }

            sums[state] += (ushort)mixed;
        }
    }

    /// <summary>
    /// Starts to fetch the rows that <see cref="Mix"/> will read, on processors that .NET can ask to.
    /// </summary>
    public static unsafe void Prefetch(ReadOnlySpan<uint> nearest, ReadOnlySpan<byte> weights, int states)
    {
        const int CacheLine = 64;
        for (int n = 0; Sse.IsSupported && n < nearest.Length; n++)
        {
            byte* row = (byte*)Unsafe.AsPointer(in weights[GaussianKernels.IndexOf(nearest[n]) * states]);
            for (int at = 0; at < states + CacheLine - 1; at += CacheLine)
            {
                Sse.Prefetch0(row + at);
            }
        }
    }

    private static void MixVectors(
        ReadOnlySpan<uint> nearest, ReadOnlySpan<byte> weights, int states, Span<ushort> sums)
    {
        Vector<byte> table = Simd.LookupTable(LogAddTable), lastEntry = new(15);
        for (int state = 0; state < states; state += Vector<byte>.Count)
        {
            ref readonly byte column = ref weights[state];
            Vector<byte> mixed = Simd.Load(in column, GaussianKernels.IndexOf(nearest[0]) * states);
            for (int n = 1; n < nearest.Length; n++)
            {
                Vector<byte> cost = Vector.AddSaturate(
                    Simd.Load(in column, GaussianKernels.IndexOf(nearest[n]) * states),
                    new Vector<byte>(Behind(nearest[n], nearest[0])));
                Vector<byte> lower = Vector.Min(mixed, cost), gap = Vector.Max(mixed, cost) - lower;
                mixed = Vector.SubtractSaturate(lower, Simd.Lookup(table, Vector.Min(gap >>> 1, lastEntry)));
            }

            ref ushort sum = ref sums[state];
            (Simd.Load(in sum) + Vector.WidenLower(mixed)).StoreUnsafe(ref sum);
            (Simd.Load(in sum, Vector<ushort>.Count) + Vector.WidenUpper(mixed))
                .StoreUnsafe(ref sum, (nuint)Vector<ushort>.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte Behind(uint key, uint best) =>
        (byte)Math.Min(GaussianKernels.CostOf(key) - GaussianKernels.CostOf(best), byte.MaxValue);
}
