using Hark.Nano;

namespace Hark.Tools.Nano;

/// <summary>
/// Collects the words of a bundle, in the order in which <see cref="BundleReader"/> will be asked for them.
/// </summary>
internal sealed class BundleWriter
{
    private readonly List<short> _words = [Bundle.MagicLow, Bundle.MagicHigh, Bundle.Version, 0, 0, 0, 0];

    /// <summary>Sets the length and the checksum in a bundle's header.</summary>
    public static short[] Seal(short[] words)
    {
        int checksum = Bundle.Checksum(words);
        (words[3], words[4]) = ((short)words.Length, (short)(words.Length >> 16));
        (words[5], words[6]) = ((short)checksum, (short)(checksum >> 16));
        return words;
    }

    /// <exception cref="OverflowException">A value does not fit 16 bits.</exception>
    public BundleWriter Add(params IEnumerable<int> values)
    {
        _words.AddRange(values.Select(value => checked((short)value)));
        return this;
    }

    /// <summary>Adds fixed-point numbers.</summary>
    /// <exception cref="OverflowException">A value does not fit 16 bits.</exception>
    public BundleWriter Fixed(int fractionBits, params IEnumerable<double> values) =>
        Add(values.Select(value => checked((int)Math.Round(Math.ScaleB(value, fractionBits)))));

    public short[] Finish() => Seal([.. _words]);
}
