namespace Hark.Nano;

// A bundle is an array of signed 16-bit words, little-endian in a file. A 32-bit number has its low word first.
//
//   word  field
//   0     "HKNB"
//   2     format version
//   3     i32 length, in words
//   5     i32 checksum of all that follows
//   7     the parts, each laid out as the constructor that reads it says:
//         Logarithm, PowerSpectrum, SpeechFinder, FeatureMaker, StateScorer, Phrasebook, TokenPasser, NanoRecognizer
//
// Tables are read in place, because the nanoCLR copies even a constant array into RAM, and one copy is enough.

/// <summary>The model and grammar that <c>hark compile --target nano</c> writes.</summary>
#if HARK_TOOLS
internal
#else
public
#endif
static class Bundle
{
    internal const int MagicLow = 'H' | ('K' << 8), MagicHigh = 'N' | ('B' << 8), Version = 1, HeaderWords = 7;

    /// <summary>Turns the bytes of a bundle file into what a recognizer takes. The bytes can then be dropped.</summary>
    /// <exception cref="BundleException">The file was cut off.</exception>
    public static short[] FromBytes(byte[] bytes)
    {
        ArgumentNullException.ThrowIfNull(bytes, nameof(bytes));
        if ((bytes.Length & 1) != 0)
        {
            throw new BundleException("This is not a whole Hark bundle: it has an odd number of bytes.");
        }

        short[] words = new short[bytes.Length / 2];
        for (int i = 0; i < words.Length; i++)
        {
            words[i] = (short)(bytes[2 * i] | (bytes[(2 * i) + 1] << 8));
        }

        return words;
    }

    /// <summary>FNV-1a over words: a third of the work of a CRC, and it too sees any change to one word.</summary>
    internal static int Checksum(short[] words)
    {
        int hash = -2128831035;
        for (int i = HeaderWords; i < words.Length; i++)
        {
            hash = (hash ^ words[i]) * 16777619;
        }

        return hash;
    }
}
