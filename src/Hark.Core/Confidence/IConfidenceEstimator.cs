using Hark.Core.Numerics;
using Hark.Core.Search;

namespace Hark.Core.Confidence;

/// <summary>What a word of a search graph counts for.</summary>
internal enum WordKind : byte
{
    Meaningful,

    /// <summary>It carries meaning too, but has a weak form, as "to" has and "two" has not.</summary>
    Weak,

    /// <summary>An article or a skip word: doubt of it costs nothing.</summary>
    Minor,

    /// <summary>
    /// Courtesy or a hesitation around the sentence. It excuses its speech only if it was clearly said.
    /// </summary>
    Courtesy,

    /// <summary>A word before the sentence that makes it no command, if the speaker said it.</summary>
    Veto,
}

/// <summary>A sentence that the search has found, with what its grammar says about it.</summary>
/// <param name="Path">Its phones.</param>
/// <param name="BestCost">The cost of the best path, finished or not.</param>
internal readonly record struct Claim(DecodedPath Path, int BestCost)
{
    /// <summary>A sentence that costs this much more than the best is no rival to it.</summary>
    public const int SafeLead = 60 * Cost.PerNat;

    /// <summary>How much more the best sentence with another meaning costs, up to <see cref="SafeLead"/>.</summary>
    public int Lead { get; init; } = SafeLead;

    /// <summary>That sentence, or null.</summary>
    public DecodedPath? Contender { get; init; }

    /// <summary>For each of the graph's words.</summary>
    public required WordKind[] Kinds { get; init; }

    /// <summary>Whether a pause sets earlier speech apart, as it does when no button marks the utterance.</summary>
    public bool IsHandsFree { get; init; }

    /// <summary>Multiplies the odds.</summary>
    public float Allowance { get; init; } = 1;

    /// <summary>How nearly the contender fits as well: 1 for a tie, falling to 0.</summary>
    public float Rivalry => MathF.Pow(1 - (Lead / (float)SafeLead), 3);
}

/// <summary>
/// Takes a second look at a sentence, and says how likely it is to be what was said. Never allocates.
/// </summary>
internal interface IConfidenceEstimator
{
    /// <summary>The features of the sentence last rated, which calibration fits a model to.</summary>
    ReadOnlySpan<float> SentenceFeatures { get; }

    /// <summary>The same for one of its words.</summary>
    ReadOnlySpan<float> WordFeatures(int word);

    /// <summary>The confidence in a sentence, from 0 to 1.</summary>
    /// <param name="claim">The sentence.</param>
    /// <param name="words">Receives the confidence in each word.</param>
    float Rate(in Claim claim, Span<float> words);
}
