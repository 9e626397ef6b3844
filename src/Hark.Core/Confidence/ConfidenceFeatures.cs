using System.Runtime.CompilerServices;

namespace Hark.Core.Confidence;

/// <summary>
/// What can be measured about a word or a sentence. Costs are in nats, and every feature is of order one.
/// </summary>
internal enum ConfidenceFeature
{
    /// <summary>The path's cost for each frame, above that of the best tied state.</summary>
    BehindBestState,

    /// <summary>The same for the phone that is furthest behind.</summary>
    WorstBehindBestState,

    /// <summary>The path's own cost for each frame, in hundreds, less any <see cref="GarbageModel"/>'s.</summary>
    Misfit,

    /// <summary>The speech network's cost for each frame, above that of its best phone: a phone loop.</summary>
    BehindBestPhone,

    /// <summary>The network's cost for a phone where it is clearest, averaged over the phones.</summary>
    PhoneDoubt,

    /// <summary>The same for the worst phone.</summary>
    WorstPhoneDoubt,

    /// <summary>The same for the worst word.</summary>
    WorstWordDoubt,

    /// <summary>The network's cost for its own best phone, which is high when the audio is unclear.</summary>
    Haze,

    /// <summary>
    /// The most that the network's best phones gain on the path over any stretch: something else was said.
    /// </summary>
    StrongestRival,

    /// <summary>The share of phones that last no longer than they must.</summary>
    Squeezed,

    /// <summary>ln of the frames in a phone, averaged.</summary>
    Pace,

    /// <summary>One over the root of the number of phones: few phones match by chance.</summary>
    Brevity,

    /// <summary>The mean probability that the words' frames are not speech.</summary>
    Silence,

    /// <summary>ln(1 + tenths of a second of speech that fillers took).</summary>
    Unexplained,

    /// <summary>The share of all speech that fillers took.</summary>
    UnexplainedShare,

    /// <summary>ln(1 + tens of nats by which an unfinished sentence fits better).</summary>
    Unfinished,

    /// <summary>How nearly a sentence with another meaning fits as well: 1 for a tie, falling to 0.</summary>
    Rivalry,
}

/// <summary>A value for each <see cref="ConfidenceFeature"/>.</summary>
[InlineArray(Count)]
internal struct ConfidenceFeatures
{
    public const int Count = (int)ConfidenceFeature.Rivalry + 1;

    private float _first;
}
