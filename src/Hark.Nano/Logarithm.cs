namespace Hark.Nano;

/// <summary>Natural logarithms from a table, to within 0.01.</summary>
internal sealed class Logarithm
{
    /// <summary>The results' unit.</summary>
    public const int One = 256;

    public const int TableLength = 64, Operations = 6;

    private readonly short[] _bundle;
    private readonly int _table;

    /// <summary>Reads ln(64.5) to ln(127.5).</summary>
    public Logarithm(BundleReader reader)
    {
        _bundle = reader.Words;
        _table = reader.Table(TableLength);
    }

    /// <summary>Anything below 1 counts as 1.</summary>
    public int Of(long value)
    {
        int doublings = 0;
        for (int bits = 32; bits > 0; bits >>= 1)
        {
            if (value >> bits >= TableLength)
            {
                value >>= bits;
                doublings += bits;
            }
        }

        int mantissa = value < 1 ? 1 : (int)value;
        for (; mantissa < TableLength; doublings--)
        {
            mantissa <<= 1;
        }

        const int Ln2Q16 = 45426;
        return _bundle[_table + mantissa - TableLength] + (((doublings * Ln2Q16) + 128) >> 8);
    }
}
