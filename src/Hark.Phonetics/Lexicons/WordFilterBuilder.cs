using System.Numerics;
using Hark.Core.Lexicon;
using Hark.Core.Storage;
using static Hark.Core.Lexicon.WordFilter;

namespace Hark.Phonetics.Lexicons;

/// <summary>Builds a <see cref="WordFilter"/> by solving its words' equations, which form a narrow band.</summary>
internal static class WordFilterBuilder
{
    public static ReadOnlyMemory<byte> Build(IReadOnlyCollection<string> words)
    {
        // The equations are likelier to have a solution with more slots, so each try takes a little more room.
        // Large filters need more, and skip the tries that would fail.
        for (int seed = Math.Max(0, 12 * (int.Log2(words.Count) - 17)); ; seed++)
        {
            int blocks = (int)(words.Count * (1.04 + (0.002 * seed)) / BlockSlots) + 2;
            if (Solve(words, seed, blocks) is { } solution)
            {
                return new SectionWriter().Int(seed).Table<ulong>(solution).Bytes;
            }
        }
    }

    private static ulong[]? Solve(IReadOnlyCollection<string> words, int seed, int blocks)
    {
        var rows = new (ulong Mask, int Fingerprint)[blocks * BlockSlots];
        foreach (string word in words)
        {
            (int slot, ulong mask, int fingerprint) = Equation(word, seed, blocks);
            while (rows[slot].Mask != 0)
            {
                (mask, fingerprint) = (mask ^ rows[slot].Mask, fingerprint ^ rows[slot].Fingerprint);
                if (mask == 0)
                {
                    return null;
                }

                int shift = BitOperations.TrailingZeroCount(mask);
                (slot, mask) = (slot + shift, mask >> shift);
            }

            rows[slot] = (mask, fingerprint);
        }

        ulong[] solution = new ulong[blocks * FingerprintBits];
        for (int bit = 0; bit < FingerprintBits; bit++)
        {
            ulong window = 0;
            for (int slot = rows.Length - 1; slot >= 0; slot--)
            {
                window <<= 1;
                int parity = BitOperations.PopCount(window & rows[slot].Mask) ^ (rows[slot].Fingerprint >> bit);
                window |= (uint)parity & 1;
                if (slot % BlockSlots == 0)
                {
                    solution[(slot / BlockSlots * FingerprintBits) + bit] = window;
                }
            }
        }

        return solution;
    }
}
