using Hark.Core.Confidence;
using Hark.Core.Search;

namespace Hark.Recognition;

/// <summary>The best sentence of an utterance, read and verified.</summary>
/// <param name="Path">Its phones, valid until the search goes on.</param>
/// <param name="Words">Its words, with their times and confidences.</param>
/// <param name="Meaning">What the grammar makes of them; null when they are no command.</param>
/// <param name="Confidence">The probability that this was said.</param>
internal sealed record VerifiedSentence(DecodedPath Path, HeardWord[] Words, GrammarMatch? Meaning, double Confidence);

/// <summary>A word of a <see cref="VerifiedSentence"/>.</summary>
/// <param name="Word">With its times and its confidence.</param>
/// <param name="Kind">What it counts for.</param>
internal readonly record struct HeardWord(RecognizedWord Word, WordKind Kind)
{
    public bool IsMinor => Kind >= WordKind.Minor;

    /// <summary>Whether it is one of the grammar's own words, as courtesy is not.</summary>
    public bool IsReported => Kind <= WordKind.Minor;
}
