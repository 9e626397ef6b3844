namespace Hark.Core.Numerics;

/// <summary>A cost is -ln of a probability, as an integer in eighths of a nat. Lower is better.</summary>
internal static partial class Cost
{
    public const int PerNat = 8;

    /// <summary>The most that one frame or one arc can cost, so that no sum over an utterance overflows.</summary>
    public const int Max = 16383;

    /// <summary>Marks a transition that does not exist.</summary>
    public const int Never = ushort.MaxValue;
}
