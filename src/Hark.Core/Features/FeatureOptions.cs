using System.Numerics;
using Hark.Core.Neural;
using Hark.Core.Storage;

namespace Hark.Core.Features;

/// <summary>The features that a model was trained on. The defaults are those of Sphinx's English model.</summary>
internal sealed record FeatureOptions
{
    public const string Tag = "FEAT";
    public const int MaxFilters = 64;

    public int SampleRate { get; init; } = 16000;

    public int WindowSamples { get; init; } = 410;

    public int HopSamples { get; init; } = 160;

    public int FftSize { get; init; } = 512;

    public float PreEmphasis { get; init; } = 0.97f;

    /// <summary>Whether each frame's mean is removed. Otherwise a DC offset leaks into the lowest filters.</summary>
    public bool RemoveOffset { get; init; } = true;

    /// <summary>
    /// Bands in a frame: the mel filters, and last the frame's energy when HTK's features include it.
    /// </summary>
    public int Filters { get; init; } = 25;

    public float LowHz { get; init; } = 130;

    public float HighHz { get; init; } = 6800;

    /// <summary>Whether steady noise is subtracted from the mel energies, as Sphinx does.</summary>
    public bool RemoveNoise { get; init; } = true;

    /// <summary>Cepstra in a frame, c0 included.</summary>
    public int Cepstra { get; init; } = 13;

    public int Lifter { get; init; } = 22;

    /// <summary>
    /// The usual mean of the cepstra of speech, which steadies the mean of a short utterance; or empty.
    /// </summary>
    public float[] MeanPrior { get; init; } = [];

    /// <summary>Each phone's usual cepstra once the mean is removed, as [phone, cepstrum]; or empty.</summary>
    public float[] PhoneMeans { get; init; } = [];

    /// <summary>Null for Sphinx's features.</summary>
    public HtkFeatures? Htk { get; init; }

    /// <summary>Null for the features of Sphinx's English model, and for HTK's.</summary>
    public SphinxVariant? Sphinx { get; init; }

    /// <summary>
    /// Set when the features are the speech network's embeddings, and not cepstra. The network's section holds it.
    /// </summary>
    public NetworkOutputs? Learned { get; init; }

    public int MelFilters => Filters - (Htk?.Has(HtkKind.Energy) == true ? 1 : 0);

    /// <summary>An embedding; or cepstra, deltas and double deltas.</summary>
    public int Dimensions =>
        Learned?.EmbeddingSize ?? Htk?.Dimensions(Cepstra) ?? Sphinx?.Dimensions(Cepstra) ?? 3 * Cepstra;

    public double FrameSeconds => HopSamples / (double)SampleRate;

    /// <summary>Why these options cannot be used, or null when they can.</summary>
    public string? Fault => this switch
    {
        { SampleRate: < 8000 or > 48000 } => "the sample rate must be 8 to 48 kHz",
        { FftSize: < 64 or > 4096 } or { IsFftPowerOfTwo: false } => "the FFT size must be a power of two, 64 to 4096",
        _ when WindowSamples < HopSamples || WindowSamples > FftSize => "the window must cover a hop and fit the FFT",
        { FrameSeconds: < 0.005 or > 0.025 } => "frames must be 5 to 25 ms apart",
        { PreEmphasis: not (>= 0 and <= 1) } => "the pre-emphasis must be 0 to 1",
        { Filters: < 8 or > MaxFilters } => $"there must be 8 to {MaxFilters} filters",
        _ when !(LowHz >= 0 && LowHz < HighHz && HighHz <= SampleRate / 2f) =>
            "the filters must lie below half the rate",
        _ when Cepstra < 2 || Cepstra > Math.Min(MelFilters, 32) =>
            "there must be 2 to 32 cepstra, and no more than filters",
        { Lifter: < 0 or > 100 } => "the lifter must be 0 to 100",
        _ when (MeanPrior.Length != 0 && MeanPrior.Length != Cepstra) || !Array.TrueForAll(MeanPrior, float.IsFinite) =>
            "the mean's prior must have one number for each cepstrum",
        _ when PhoneMeans.Length % Cepstra != 0 || !Array.TrueForAll(PhoneMeans, float.IsFinite) =>
            "the phones' means are not valid",
        _ when Sphinx?.Fits(Cepstra) == false => "the matrix of the features is not valid",
        { Sphinx.DoublesBandwidth: true } when MelFilter.CornerHz(this, -1) < 0
            || MelFilter.CornerHz(this, Filters + 2) > SampleRate / 2f =>
                "the doubled filters must lie below half the rate",
        { Htk.IsValid: false } => "the HTK feature kind is not valid",
        { Htk.SpeechMean: [_, ..] mean } when mean.Length != Cepstra || !Array.TrueForAll(mean, float.IsFinite) =>
            "the mean of speech must have one number for each cepstrum",
        _ => null,
    };

    private bool IsFftPowerOfTwo => BitOperations.IsPow2(FftSize);

    /// <summary>The time, in seconds, of the boundary before a frame: half a hop before its window's centre.</summary>
    public double SecondsBefore(long frame) => SamplesBefore(frame) / SampleRate;

    /// <summary>The same in samples.</summary>
    public double SamplesBefore(long frame) => (frame * HopSamples) + ((WindowSamples - HopSamples) / 2.0);

    public static FeatureOptions Read(SectionReader section)
    {
        var options = new FeatureOptions
        {
            SampleRate = section.Int(),
            WindowSamples = section.Int(),
            HopSamples = section.Int(),
            FftSize = section.Int(),
            PreEmphasis = section.Float(),
            RemoveOffset = section.Flag(),
            Filters = section.Int(),
            LowHz = section.Float(),
            HighHz = section.Float(),
            RemoveNoise = section.Flag(),
            Cepstra = section.Int(),
            Lifter = section.Int(),
            MeanPrior = section.Table<float>().Span.ToArray(),
            PhoneMeans = section.AtEnd ? [] : section.Table<float>().Span.ToArray(),
        };

        // HTK's settings start with their kind, which is never zero.
        options = section.AtEnd ? options
            : section.Int() is not 0 and int kind ? options with { Htk = HtkFeatures.Read((HtkKind)kind, section) }
            : options with { Sphinx = SphinxVariant.Read(section) };
        section.Require(options.Fault is null, options.Fault ?? "");
        return options;
    }

    public ReadOnlyMemory<byte> Write()
    {
        SectionWriter section = new SectionWriter()
            .Int(SampleRate).Int(WindowSamples).Int(HopSamples).Int(FftSize).Float(PreEmphasis).Flag(RemoveOffset)
            .Int(Filters).Float(LowHz).Float(HighHz).Flag(RemoveNoise)
            .Int(Cepstra).Int(Lifter).Table<float>(MeanPrior).Table<float>(PhoneMeans);
        return (Htk?.Write(section) ?? Sphinx?.Write(section.Int(0)) ?? section).Bytes;
    }
}
