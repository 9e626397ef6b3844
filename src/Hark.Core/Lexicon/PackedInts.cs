using Hark.Core.Storage;

namespace Hark.Core.Lexicon;

/// <summary>Numbers of equal width, read in place. An index out of range reads as zero.</summary>
internal readonly struct PackedInts
{
    private readonly int _width;
    private readonly Table<byte> _bits;

    /// <summary>Reads the count, the width in bits, and the table of bits.</summary>
    public PackedInts(SectionReader section, int maxWidth = BitReader.MaxWidth)
    {
        Length = section.Int();
        _width = section.Int(1, maxWidth);
        _bits = section.Table<byte>((((long)Length * _width) + 7) / 8);
    }

    public int Length { get; }

    public int this[int index] =>
        (uint)index < Length ? new BitReader(_bits.Span, (long)index * _width).Fixed(_width) : 0;
}
