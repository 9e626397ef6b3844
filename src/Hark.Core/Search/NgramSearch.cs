using Hark.Core.Ngrams;
using Hark.Core.Numerics;

namespace Hark.Core.Search;

/// <summary>
/// A language model as it applies to a prefix tree of its words. Immutable, and shared between decoders.
/// </summary>
/// <param name="Table">The model.</param>
/// <param name="WordOfLabel">
/// The model's word for each label of the tree. A word has one for each pronunciation.
/// </param>
/// <param name="StartWord">The word that stands before a sentence, or -1.</param>
/// <param name="EndWord">The word that stands after a sentence, or -1.</param>
/// <param name="Weight">Multiplies the model's costs.</param>
internal sealed record NgramSearch(NgramTable Table, int[] WordOfLabel, int StartWord, int EndWord, float Weight)
{
    /// <summary>Null when a word's cost is to be charged only once the word is certain.</summary>
    public LookAheadTable? LookAhead { get; init; }

    /// <summary>The most histories that are kept in one node.</summary>
    public int HistoriesPerNode { get; init; } = 8;

    /// <summary>From the model's cost to the search's.</summary>
    public int Weigh(int cost) => Math.Clamp((int)((cost * Weight * Cost.PerNat / Gram.PerNat) + 0.5f), 0, Cost.Max);
}
