using Hark.Core.Storage;

namespace Hark.Core.Features;

/// <summary>
/// How the features of other Sphinx models differ from the English one's. The defaults change nothing.
/// </summary>
internal sealed record SphinxVariant
{
    /// <summary>The cepstra, their deltas, their double deltas, and their deltas over twice as many frames.</summary>
    public const int Blocks = 4;

    public const int MaxDimensions = 256;

    /// <summary>Whether the first filter counts half, as in Sphinx's "legacy" transform.</summary>
    public bool HalvesFirstFilter { get; init; }

    /// <summary>Whether the filters' corners are moved onto the bins of the FFT.</summary>
    public bool RoundsFilters { get; init; } = true;

    /// <summary>Whether each filter has an area of one, instead of a height of one.</summary>
    public bool HasUnitArea { get; init; } = true;

    /// <summary>Whether each filter reaches to its neighbours' neighbours.</summary>
    public bool DoublesBandwidth { get; init; }

    public bool RemovesMean { get; init; } = true;

    /// <summary>Whether each cepstrum is divided by its deviation in the utterance.</summary>
    public bool NormalizesVariance { get; init; }

    /// <summary>Whether c0 is measured from its peak in the utterance.</summary>
    public bool ControlsGain { get; init; }

    /// <summary>
    /// A row for each feature, over the <see cref="Blocks"/>. The scale of the cepstra, the feature type, the order of
    /// the streams and a feature transform are all linear, so this one matrix is their product.
    /// </summary>
    public required float[] Matrix { get; init; }

    public int Dimensions(int cepstra) => Matrix.Length / (Blocks * cepstra);

    public bool Fits(int cepstra) => Matrix.Length % (Blocks * cepstra) == 0
        && Dimensions(cepstra) is > 0 and <= MaxDimensions
            && Array.TrueForAll(Matrix, weight => Math.Abs(weight) < 1e9);

    public static SphinxVariant Read(SectionReader section) => new()
    {
        HalvesFirstFilter = section.Flag(),
        RoundsFilters = section.Flag(),
        HasUnitArea = section.Flag(),
        DoublesBandwidth = section.Flag(),
        RemovesMean = section.Flag(),
        NormalizesVariance = section.Flag(),
        ControlsGain = section.Flag(),
        Matrix = section.Table<float>().Span.ToArray(),
    };

    public SectionWriter Write(SectionWriter section) => section
        .Flag(HalvesFirstFilter).Flag(RoundsFilters).Flag(HasUnitArea).Flag(DoublesBandwidth)
        .Flag(RemovesMean).Flag(NormalizesVariance).Flag(ControlsGain).Table<float>(Matrix);
}
