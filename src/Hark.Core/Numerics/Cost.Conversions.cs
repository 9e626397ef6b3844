namespace Hark.Core.Numerics;

// Apart from the constants, which Hark.Nano shares, because nanoFramework has no Math.
internal static partial class Cost
{
    public static int FromNats(double nats) => (int)Math.Round(Math.Clamp(nats * PerNat, -Max, Max));

    public static float ToNats(int cost) => cost / (float)PerNat;

    public static int FromProbability(double probability) => probability > 0 ? FromNats(-Math.Log(probability)) : Never;

    public static double ToProbability(int cost) => cost == Never ? 0 : Math.Exp(-cost / (double)PerNat);
}
