using Hark.Core.Storage;

namespace Hark.Core.Confidence;

/// <summary>
/// The section "CONF": the weights of the scale for sentences, then of the scale for words. Immutable.
/// </summary>
internal sealed record ConfidenceModel(Scale Sentence, Scale Word)
{
    public const string Tag = "CONF";

    /// <summary>For a phone-based model that has not been calibrated and has no speech network.</summary>
    public static ConfidenceModel Default { get; } = new(
        Scale.Linear(
            12,
            (Clue.BehindBestState, -1.3f),
            (Clue.WorstBehindBestState, -0.2f),
            (Clue.Squeezed, -2.5f),
            (Clue.Brevity, -3),
            (Clue.UnexplainedShare, -5),
            (Clue.Rivalry, -3)),
        Scale.Linear(10, (Clue.BehindBestState, -1.3f), (Clue.WorstBehindBestState, -0.2f), (Clue.Squeezed, -2.5f)));

    public static ConfidenceModel Read(SectionReader section) => new(Scale.Read(section), Scale.Read(section));

    public ReadOnlyMemory<byte> Write() =>
        new SectionWriter().Table<float>(Sentence.Weights).Table<float>(Word.Weights).Bytes;
}
