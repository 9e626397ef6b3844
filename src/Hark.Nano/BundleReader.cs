namespace Hark.Nano;

/// <summary>
/// Walks through a bundle. Every count and index is checked here, so that recognizing can trust them.
/// </summary>
internal sealed class BundleReader
{
    private int _at = Bundle.HeaderWords;

    public BundleReader(short[] words)
    {
        Words = words;
        if (words.Length < 2 || words[0] != Bundle.MagicLow || words[1] != Bundle.MagicHigh)
        {
            throw new BundleException("This is not a Hark bundle. Make one with `hark compile --target nano`.");
        }

        Require(words.Length >= Bundle.HeaderWords, "its header is cut off");
        int version = words[2];
        if (version > Bundle.Version)
        {
            throw new BundleException(
                "The bundle has format version " + version + ", which is newer than this Hark.Nano reads. Upgrade it.");
        }

        Require(version == Bundle.Version, "its header is not valid");
        Require(IntAt(3) == words.Length, "its length is not what its header says");
        Require(IntAt(5) == Bundle.Checksum(words), "it fails its checksum");
    }

    public short[] Words { get; }

    public bool AtEnd => _at == Words.Length;

    public static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new BundleException("The bundle is damaged: " + otherwise + ". Compile it again.");
        }
    }

    public int Next(int min, int max) => Words[Table(1, min, max)];

    /// <summary>Steps over a table in which any value is harmless, and says where it starts.</summary>
    public int Table(int count)
    {
        Require(count <= Words.Length - _at, "a table runs past its end");
        _at += count;
        return _at - count;
    }

    /// <summary>Steps over a table whose values must lie in a range, and says where it starts.</summary>
    public int Table(int count, int min, int max)
    {
        int start = Table(count);
        for (int i = start; i < _at; i++)
        {
            Require(Words[i] >= min && Words[i] <= max, "a number is out of range");
        }

        return start;
    }

    private int IntAt(int at) => (Words[at] & 0xFFFF) | (Words[at + 1] << 16);
}
