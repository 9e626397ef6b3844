using Hark.Core.Storage;

namespace Hark.Core.Confidence;

/// <summary>The section "CONF": the weights of the scale for sentences, then of the scale for words. Immutable.</summary>
internal sealed record ConfidenceModel(Scale Sentence, Scale Word)
{
    public const string Tag = "CONF";

    /// <summary>For a phone-based model that has not been calibrated and has no speech network.</summary>
    public static ConfidenceModel Default { get; } = new(
        Scale.Linear(9, (Clue.BehindBestState, -1.3f), (Clue.UnexplainedShare, -6), (Clue.Squeezed, -2)),
        Scale.Linear(8, (Clue.BehindBestState, -1.1f), (Clue.Squeezed, -2)));

    public static ConfidenceModel Read(SectionReader section) => new(Scale.Read(section), Scale.Read(section));

    public ReadOnlyMemory<byte> Write() => new SectionWriter().Table<float>(Sentence.Weights).Table<float>(Word.Weights).Bytes;
}
