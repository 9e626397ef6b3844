using System.Numerics;
using System.Runtime.InteropServices;
using Hark.Core.Lexicon;
using Hark.Core.Storage;

namespace Hark.Phonetics.Lexicons;

/// <summary>Writes what <see cref="BitReader"/> and <see cref="PackedInts"/> read.</summary>
internal sealed class BitWriter
{
    private readonly List<byte> _bytes = [];

    public int Position { get; private set; }

    public ReadOnlySpan<byte> Bytes => CollectionsMarshal.AsSpan(_bytes);

    /// <summary>Appends a <see cref="PackedInts"/> table, as wide as its largest number needs.</summary>
    public static void Pack(SectionWriter section, IReadOnlyCollection<int> numbers)
    {
        int width = BitOperations.Log2((uint)numbers.DefaultIfEmpty().Max()) + 1;
        var bits = new BitWriter();
        foreach (int number in numbers)
        {
            bits.Fixed(number, width);
        }

        section.Int(numbers.Count).Int(width).Table(bits.Bytes);
    }

    /// <summary>The Golomb order that codes these numbers in the fewest bits.</summary>
    public static int BestOrder(IEnumerable<int> numbers)
    {
        KeyValuePair<int, int>[] uses = [.. numbers.CountBy(number => number)];
        return Enumerable.Range(0, PackedTransducer.MaxOrder + 1)
            .MinBy(order => uses.Sum(use => use.Value * ((2L * Zeros(use.Key, order)) + 1 + order)));
    }

    public void Fixed(int value, int width)
    {
        for (int bit = 0; bit < width; bit++)
        {
            if (Position % 8 == 0)
            {
                _bytes.Add(0);
            }

            _bytes[^1] |= (byte)(((value >> bit) & 1) << (Position % 8));
            Position = checked(Position + 1);
        }
    }

    public void Golomb(int value, int order)
    {
        int zeros = Zeros(value, order);
        Fixed(1 << zeros, zeros + 1);
        Fixed(value - (((1 << zeros) - 1) << order), zeros + order);
    }

    private static int Zeros(int value, int order) => BitOperations.Log2((uint)(value >> order) + 1);
}
