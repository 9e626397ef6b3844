namespace Hark.Core.Signal;

/// <summary>A linear congruential generator: cheap, the same for a seed everywhere, and never allocating.</summary>
internal struct WhiteNoise(uint seed)
{
    private uint _state = seed;

    /// <summary>A sample, anywhere in the range of an <see cref="int"/>.</summary>
    public int Next() => (int)(_state = (_state * 1664525) + 1013904223);
}
