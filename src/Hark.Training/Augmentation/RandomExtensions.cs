namespace Hark.Training.Augmentation;

internal static class RandomExtensions
{
    public static double NextGaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    public static float Between(this Random random, double low, double high) =>
        (float)(low + ((high - low) * random.NextDouble()));

    /// <summary>Even on a logarithmic scale.</summary>
    public static float LogBetween(this Random random, double low, double high) =>
        MathF.Exp(random.Between(Math.Log(low), Math.Log(high)));

    /// <summary>A power ratio that is even in decibels.</summary>
    public static float Decibels(this Random random, double low, double high) =>
        MathF.Pow(10, random.Between(low, high) / 10);

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];
}
