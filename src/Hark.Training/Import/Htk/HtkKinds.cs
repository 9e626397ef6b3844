using Hark.Core.Features;

namespace Hark.Training.Import.Htk;

/// <summary>The names of HTK's parameter kinds, such as MFCC_0_D_A.</summary>
internal static class HtkKinds
{
    // Each base kind's number is its index, and each qualifier's bit follows the base's six.
    private const string Qualifiers = "ENDACZK0VT";
    private const int BaseBits = 6;

    private static readonly string[] Bases =
    [
        "WAVEFORM", "LPC", "LPREFC", "LPCEPSTRA", "LPDELCEP", "IREFC", "MFCC", "FBANK", "MELSPEC", "USER", "DISCRETE",
        "PLP", "ANON",
    ];

    /// <summary>The kind that a name stands for, or null when it is no kind's name.</summary>
    public static HtkKind? Parse(string name)
    {
        string[] parts = name.ToUpperInvariant().Split('_');
        int kind = Array.IndexOf(Bases, parts[0]);
        foreach (string part in parts[1..])
        {
            kind |= part is [var letter] && Qualifiers.IndexOf(letter) is >= 0 and int bit ? 1 << (BaseBits + bit) : -1;
        }

        return kind < 0 ? null : (HtkKind)kind;
    }

    public static string Name(HtkKind kind) =>
        Bases.ElementAtOrDefault((int)(kind & HtkKind.Base)) + string.Concat("0EDATNZV"
            .Where(letter => ((int)kind >> (BaseBits + Qualifiers.IndexOf(letter)) & 1) != 0)
            .Select(letter => $"_{letter}"));

    /// <summary>The kind without the qualifiers that only say how a file stores it, if Hark can compute it.</summary>
    public static HtkKind Supported(HtkKind kind, string file, int line)
    {
        kind &= ~(HtkKind.Compressed | HtkKind.Checksum);
        return new HtkFeatures(kind).IsValid ? kind : throw new HarkException(
            file,
            $"the feature kind {Name(kind)} is not supported. Hark computes MFCC with _0, _E, _D, _A, _N and _Z, " +
            "where _A needs _D, and _N needs _D and either _0 or _E.",
            line);
    }
}
