namespace Hark.Core.Features;

/// <summary>What the front end knows about one hop of audio. The spans are valid until its next call.</summary>
internal ref struct Frame
{
    /// <summary>
    /// Mel energies, padded to whole vectors; their logarithms once they leave the <see cref="FrontEnd"/>.
    /// </summary>
    public Span<float> Bands;

    /// <summary>The probability that someone is speaking.</summary>
    public float Speech;

    /// <summary>For each phone, the cost of its being the one spoken; empty when the detector does not say.</summary>
    public ReadOnlySpan<byte> PhoneCosts;
}
