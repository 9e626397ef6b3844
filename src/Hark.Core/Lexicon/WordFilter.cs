using System.IO.Hashing;
using System.Numerics;
using System.Runtime.InteropServices;
using Hark.Core.Storage;

namespace Hark.Core.Lexicon;

// A ribbon filter (Dillinger and Walzer, 2021). A word hashes to a slot, a 64-bit mask and a fingerprint. It is listed
// when the slots that the mask picks, from that slot on, add up by exclusive or to the fingerprint.
//
//   int    seed of the hash
//   u64[]  two or more blocks of 64 slots; item i of a block holds bit i of each of its slots

/// <summary>Knows which words were listed. It never misses one, and mistakes one other word in 2,048 for one.</summary>
internal sealed class WordFilter
{
    public const string Tag = "LEXF";
    public const int FingerprintBits = 11, BlockSlots = 64;

    private readonly int _seed;
    private readonly Table<ulong> _blocks;

    public WordFilter(SectionReader section)
    {
        _seed = section.Int();
        _blocks = section.Table<ulong>();
        section.Require(
            _blocks.Length / FingerprintBits is >= 2 and <= int.MaxValue / BlockSlots, "the size is not valid");
    }

    /// <summary>The equation that a word stands for in a filter of so many blocks. The mask is odd.</summary>
    public static (int Slot, ulong Mask, int Fingerprint) Equation(ReadOnlySpan<char> word, int seed, int blocks)
    {
        UInt128 hash = XxHash128.HashToUInt128(MemoryMarshal.AsBytes(word), seed);
        ulong high = (ulong)(hash >> 64), slot = ((high >> 32) * (ulong)(blocks - 1) * BlockSlots) >> 32;
        return ((int)slot, (ulong)hash | 1, (int)(high % (1 << FingerprintBits)));
    }

    public bool Contains(ReadOnlySpan<char> word)
    {
        (int slot, ulong mask, int fingerprint) = Equation(word, _seed, _blocks.Length / FingerprintBits);
        ReadOnlySpan<ulong> blocks = _blocks.Span[(slot / BlockSlots * FingerprintBits)..];
        UInt128 picked = (UInt128)mask << (slot % BlockSlots);
        for (int bit = 0; bit < FingerprintBits; bit++)
        {
            ulong sum = (blocks[bit] & (ulong)picked) ^ (blocks[FingerprintBits + bit] & (ulong)(picked >> 64));
            fingerprint ^= (BitOperations.PopCount(sum) & 1) << bit;
        }

        return fingerprint == 0;
    }
}
