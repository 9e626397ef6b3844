using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hark.Core.Lexicon;

/// <summary>
/// Reads numbers from a stream of bits, lowest bit first. Past the end it reads zeros, so a damaged position or length
/// gives a wrong number but never a fault, and packed tables need no validating pass when they are opened.
/// </summary>
internal ref struct BitReader(ReadOnlySpan<byte> bytes, long position)
{
    public const int MaxWidth = 31;

    private readonly ReadOnlySpan<byte> _bytes = bytes;
    private long _position = position;

    /// <summary>A number of up to <see cref="MaxWidth"/> bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Fixed(int width)
    {
        int value = (int)(Peek() & ((1UL << width) - 1));
        _position += width;
        return value;
    }

    /// <summary>
    /// An exponential Golomb code: z zeros, a one, and z + <paramref name="order"/> bits. Small numbers are short.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Golomb(int order)
    {
        int zeros = Math.Min(BitOperations.TrailingZeroCount(Peek()), MaxWidth - 1 - order);
        _position += zeros + 1;
        return Fixed(zeros + order) + (((1 << zeros) - 1) << order);
    }

    public void Skip(long bits) => _position += bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ulong Peek()
    {
        long at = _position >> 3;
        ulong bits = at <= _bytes.Length - sizeof(ulong)
            ? BinaryPrimitives.ReadUInt64LittleEndian(_bytes[(int)at..])
            : LastBytes(_bytes, at);
        return bits >> (int)(_position & 7);
    }

    private static ulong LastBytes(ReadOnlySpan<byte> bytes, long at)
    {
        ulong last = 0;
        for (long i = bytes.Length - 1; i >= at; i--)
        {
            last = (last << 8) | bytes[(int)i];
        }

        return last;
    }
}
