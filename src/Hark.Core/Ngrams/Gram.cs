using System.Numerics;
using System.Runtime.InteropServices;
using Hark.Core.Numerics;

namespace Hark.Core.Ngrams;

/// <summary>
/// A word and its cost in 32 bits, the word above, so that grams sort by word. These costs are finer than
/// <see cref="Cost"/>s, because the language weight multiplies their rounding error.
/// </summary>
internal static class Gram
{
    public const int PerNat = 128, MaxCost = (1 << CostBits) - 1, MaxWords = 1 << (32 - CostBits);
    private const int CostBits = 12;

    public static uint Of(int word, int cost) => ((uint)word << CostBits) | (uint)Math.Clamp(cost, 0, MaxCost);

    public static int WordOf(uint gram) => (int)(gram >> CostBits);

    public static int CostOf(uint gram) => (int)(gram & MaxCost);

    /// <summary>How many of the sorted grams have a lower word.</summary>
    public static int CountBefore(ReadOnlySpan<uint> grams, int word)
    {
        int low = 0;
        for (int high = grams.Length; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = WordOf(grams[middle]) < word ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The least cost among the grams, or <paramref name="limit"/> when that is less.</summary>
    public static int LeastCost(ReadOnlySpan<uint> grams, int limit)
    {
        if (Simd.IsSupported && grams.Length >= Vector<uint>.Count)
        {
            Vector<uint> mask = new(MaxCost), lanes = mask;
            foreach (Vector<uint> some in MemoryMarshal.Cast<uint, Vector<uint>>(grams))
            {
                lanes = Vector.Min(lanes, some & mask);
            }

            limit = Math.Min(limit, (int)Simd.MinAcross(lanes));
            grams = grams[^(grams.Length % Vector<uint>.Count)..];
        }

        foreach (uint gram in grams)
        {
            limit = Math.Min(limit, CostOf(gram));
        }

        return limit;
    }
}
