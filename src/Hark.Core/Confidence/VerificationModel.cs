using Hark.Core.Storage;

namespace Hark.Core.Confidence;

/// <summary>
/// The section "VERI": the weights for words, for sentences and for wake phrases, then the rival words. Immutable.
/// </summary>
/// <param name="Word">Weighs each <see cref="WordFeature"/>.</param>
/// <param name="Sentence">Weighs each <see cref="SentenceFeature"/>.</param>
/// <param name="Wake">Weighs a phrase's features as a sentence, then as one word.</param>
/// <param name="Rivals">What words are compared with.</param>
internal sealed record VerificationModel(
    LogisticModel Word, LogisticModel Sentence, LogisticModel Wake, RivalLexicon Rivals)
{
    public const string Tag = "VERI";
    public const int WordFeatures = (int)WordFeature.Count, SentenceFeatures = (int)SentenceFeature.Count;
    public const int WakeFeatures = SentenceFeatures + WordFeatures;

    public static VerificationModel Read(SectionReader section, int phones) => new(
        LogisticModel.Read(section, WordFeatures),
        LogisticModel.Read(section, SentenceFeatures),
        LogisticModel.Read(section, WakeFeatures),
        new RivalLexicon(section, phones));

    /// <summary>Sets the features of a sentence that come from the confidences in its meaningful words.</summary>
    public static void Summarize(float least, float product, Span<float> sentence)
    {
        sentence[(int)SentenceFeature.LeastWord] = Math.Clamp(MathF.Log((least + 1e-9f) / (1 - least + 1e-9f)), -8, 8);
        sentence[(int)SentenceFeature.AllWords] = MathF.Log(1 - MathF.Log(product + 1e-20f));
    }

    public ReadOnlyMemory<byte> Write() => Rivals.Write(
        new SectionWriter().Table<float>(Word.Weights).Table<float>(Sentence.Weights).Table<float>(Wake.Weights)).Bytes;
}
