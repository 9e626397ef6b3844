using Hark.Core.Storage;

namespace Hark.Core.Confidence;

/// <summary>
/// The section "CONF": the weights of the scale for sentences, then of the scale for words. Immutable.
/// </summary>
internal sealed record ConfidenceModel(LogisticModel Sentence, LogisticModel Word)
{
    public const string Tag = "CONF";

    /// <summary>For a phone-based model that has not been calibrated and has no speech network.</summary>
    public static ConfidenceModel Default { get; } = new(
        LogisticModel.Linear(
            12,
            (ConfidenceFeature.BehindBestState, -1.3f),
            (ConfidenceFeature.WorstBehindBestState, -0.2f),
            (ConfidenceFeature.Squeezed, -2.5f),
            (ConfidenceFeature.Brevity, -3),
            (ConfidenceFeature.UnexplainedShare, -5),
            (ConfidenceFeature.Rivalry, -3)),
        LogisticModel.Linear(10, (ConfidenceFeature.BehindBestState, -1.3f),
            (ConfidenceFeature.WorstBehindBestState, -0.2f), (ConfidenceFeature.Squeezed, -2.5f)));

    public static ConfidenceModel Read(SectionReader section) =>
        new(LogisticModel.Read(section, ConfidenceFeatures.Count),
            LogisticModel.Read(section, ConfidenceFeatures.Count));

    public ReadOnlyMemory<byte> Write() =>
        new SectionWriter().Table<float>(Sentence.Weights).Table<float>(Word.Weights).Bytes;
}
