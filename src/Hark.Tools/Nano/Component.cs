using Hark.Core.Numerics;
using static Hark.Core.Acoustics.MixtureTable;

namespace Hark.Tools.Nano;

/// <summary>A Gaussian of a mixture, in the integers that a bundle stores. Its weight is a cost.</summary>
internal sealed record Component(int Bias, int Weight, int[] Means, int[] Sharpnesses)
{
    /// <summary>The probability that its weight stands for.</summary>
    public double Share => Cost.ToProbability(Weight);

    /// <summary>The one Gaussian with the mean and variance of them all, and a weight of nothing.</summary>
    public static Component Merge(params Component[] all)
    {
        double total = all.Sum(part => part.Share);
        double Average(Func<Component, double> of) => all.Sum(part => part.Share * of(part)) / total;
        int[] means = Arrays.Of(all[0].Means.Length, d => (int)Math.Round(Average(part => part.Means[d])));
        int[] sharpnesses = Arrays.Of(means.Length, d => (int)(Deviation(1) / Math.Sqrt(
            Average(part => Math.Pow(part.Means[d] - means[d], 2) + Math.Pow(Deviation(part.Sharpnesses[d]), 2)))));
        double nats = sharpnesses.Sum(sharpness => Math.Log(Deviation(sharpness) * Math.Sqrt(Math.Tau)));
        return new Component((int)(nats * DistancePerNat), 0, means, sharpnesses);
    }

    private static double Deviation(int sharpness) => 32768 * MinDeviation / Math.Max(sharpness, 1);
}
