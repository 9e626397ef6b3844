namespace Hark.Core;

/// <summary>A cost is -ln of a probability, as an integer in eighths of a nat. Lower is better.</summary>
internal static class Cost
{
    public const int PerNat = 8;

    /// <summary>The most that one frame or one arc can cost, so that no sum over an utterance overflows.</summary>
    public const int Max = 16383;

    /// <summary>Marks a transition that does not exist.</summary>
    public const int Never = ushort.MaxValue;

    public static int FromNats(double nats) => (int)Math.Round(Math.Clamp(nats * PerNat, -Max, Max));

    public static int FromProbability(double probability) => probability > 0 ? FromNats(-Math.Log(probability)) : Never;

    public static double ToProbability(int cost) => cost == Never ? 0 : Math.Exp(-cost / (double)PerNat);
}
