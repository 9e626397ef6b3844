using Hark.Core.Features;
using Hark.Core.Numerics;

namespace Hark.Core.Signal;

/// <summary>What the front end knows about one hop of audio. The spans are valid until its next call.</summary>
internal ref struct Frame
{
    /// <summary>
    /// The probability that each value of a phone's cost stands for. Its first use allocates: do that early.
    /// </summary>
    public static readonly float[] ChanceOfCost =
        [.. Enumerable.Range(0, byte.MaxValue + 1).Select(cost => (float)Cost.ToProbability(cost))];

    /// <summary>
    /// Mel energies, padded to whole vectors; their logarithms once they leave the <see cref="FrontEnd"/>.
    /// </summary>
    public Span<float> Bands;

    /// <summary>The sound's amplitude as it was before pre-emphasis, in no particular unit.</summary>
    public float Amplitude;

    /// <summary>The probability that someone is speaking.</summary>
    public float Speech;

    /// <summary>How many of the frames to come are already known to hold no speech.</summary>
    public int QuietAhead;

    /// <summary>For each phone, the cost of its being the one spoken; empty when the detector does not say.</summary>
    public ReadOnlySpan<byte> PhoneCosts;

    /// <summary>What tells a phone's tied states apart; there whenever the phone costs are.</summary>
    public ReadOnlySpan<short> Embedding;
}
