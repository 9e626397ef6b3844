using Hark.Core.Storage;

namespace Hark.Core.Features;

/// <summary>
/// HTK's parameter kinds: a base kind in the low six bits, and qualifiers above. The values are HTK's own.
/// </summary>
[Flags]
internal enum HtkKind
{
    Mfcc = 6,
    Base = 0x3F,
    Energy = 0x40,
    NoAbsoluteEnergy = 0x80,
    Deltas = 0x100,
    Accelerations = 0x200,
    Compressed = 0x400,
    ZeroMean = 0x800,
    Checksum = 0x1000,
    C0 = 0x2000,
}

/// <summary>How HTK's MFCC differ from Sphinx's. The defaults are HTK's.</summary>
internal sealed record HtkFeatures(HtkKind Kind)
{
    public const int MaxDeltaFrames = 4;

    private const HtkKind Computed = HtkKind.C0 | HtkKind.Energy | HtkKind.Deltas | HtkKind.Accelerations
        | HtkKind.NoAbsoluteEnergy | HtkKind.ZeroMean;

    /// <summary>Whether the filters sum the power spectrum, instead of its magnitude.</summary>
    public bool UsePower { get; init; }

    public bool UseHamming { get; init; } = true;

    /// <summary>Whether the energy is taken before pre-emphasis and the window.</summary>
    public bool RawEnergy { get; init; } = true;

    /// <summary>Whether the log energy is measured from the utterance's loudest frame, which gets 1.</summary>
    public bool NormalizeEnergy { get; init; } = true;

    public float EnergyScale { get; init; } = 0.1f;

    /// <summary>A normalized energy is at most this far below the loudest.</summary>
    public float SilenceFloorDb { get; init; } = 50;

    /// <summary>The frames on each side in the regression for deltas.</summary>
    public int DeltaFrames { get; init; } = 2;

    public int AccelerationFrames { get; init; } = 2;

    /// <summary>
    /// For <see cref="HtkKind.ZeroMean"/>: the mean of speech, c0 first, once a whole file's mean is removed; or empty.
    /// Hark takes its mean over speech alone, and adding this puts speech back where the model expects it.
    /// </summary>
    public float[] SpeechMean { get; init; } = [];

    public bool IsValid =>
        (Kind & ~Computed) == HtkKind.Mfcc
        && (Has(HtkKind.Deltas) || !Has(HtkKind.Accelerations | HtkKind.NoAbsoluteEnergy))
        && (Has(HtkKind.Energy | HtkKind.C0) || !Has(HtkKind.NoAbsoluteEnergy));

    /// <summary>Whether the kind has any of these qualifiers.</summary>
    public bool Has(HtkKind qualifiers) => (Kind & qualifiers) != 0;

    /// <summary>Where each static feature lies in a row of cepstra, which has c0 first and the energy last.</summary>
    public int[] StaticOrder(int cepstra) =>
    [
        .. Enumerable.Range(1, cepstra - 1),
        .. Has(HtkKind.C0) ? (int[])[0] : [],
        .. Has(HtkKind.Energy) ? (int[])[cepstra] : [],
    ];

    public int Dimensions(int cepstra)
    {
        int statics = cepstra - 1 + Count(HtkKind.C0) + Count(HtkKind.Energy);
        return (statics * (1 + Count(HtkKind.Deltas) + Count(HtkKind.Accelerations))) - Count(HtkKind.NoAbsoluteEnergy);
    }

    public static HtkFeatures Read(HtkKind kind, SectionReader section) => new(kind)
    {
        UsePower = section.Flag(),
        UseHamming = section.Flag(),
        RawEnergy = section.Flag(),
        NormalizeEnergy = section.Flag(),
        EnergyScale = section.Float(0.001f, 1000),
        SilenceFloorDb = section.Float(0, 1000),
        DeltaFrames = section.Int(1, MaxDeltaFrames),
        AccelerationFrames = section.Int(1, MaxDeltaFrames),
        SpeechMean = section.Table<float>().Span.ToArray(),
    };

    public SectionWriter Write(SectionWriter section) => section
        .Int((int)Kind).Flag(UsePower).Flag(UseHamming).Flag(RawEnergy).Flag(NormalizeEnergy)
        .Float(EnergyScale).Float(SilenceFloorDb).Int(DeltaFrames).Int(AccelerationFrames).Table<float>(SpeechMean);

    private int Count(HtkKind qualifier) => Has(qualifier) ? 1 : 0;
}
