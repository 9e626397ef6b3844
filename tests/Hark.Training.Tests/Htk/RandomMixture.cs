using System.Globalization;
using Hark.Core.Numerics;

namespace Hark.Training.Tests.Htk;

/// <summary>
/// One to four overlapping Gaussians. Each is made by chaining standard normal values, each dimension leaning on the
/// earlier ones, so its density is known without any matrix being factored or inverted.
/// </summary>
internal sealed class RandomMixture
{
    private readonly (double Weight, double[] Mean, double[][] Chain)[] _parts;
    private readonly bool _full;

    public RandomMixture(Random random, int width, bool full)
    {
        double[] weights = Arrays.Of(random.Next(1, 5), _ => 0.1 + random.NextDouble());
        double[] centre = Arrays.Of(width, _ => 10 * (random.NextDouble() - 0.5));
        double Entry(int row, int column) =>
            row == column
                ? 0.5 + random.NextDouble()
                : full && column < row ? (random.NextDouble() - 0.5) / Math.Sqrt(width) : 0;
        _full = full;
        _parts = Array.ConvertAll(weights, weight => (
            weight / weights.Sum(),
            Array.ConvertAll(centre, x => x + random.NextDouble()),
            Arrays.Of(width, row => Arrays.Of(width, column => Entry(row, column)))));
    }

    public int Count => _parts.Length;

    public float[] Draw(Random random) =>
        Array.ConvertAll(_parts[random.Next(Count)].Mean, x => (float)(x + (3 * (random.NextDouble() - 0.5))));

    public double Density(float[] x) => _parts.Sum(part => part.Chain.Select((row, r) =>
    {
        double z = row.Select((entry, d) => entry * (x[d] - part.Mean[d])).Sum();
        return row[r] * Math.Exp(-z * z / 2) / Math.Sqrt(Math.Tau);
    }).Aggregate(part.Weight, (product, density) => product * density));

    /// <summary>As HTK writes it.</summary>
    public override string ToString() => string.Concat(_parts.Select((part, i) =>
    {
        int width = part.Mean.Length;
        double Inverse(int a, int b) => part.Chain.Sum(row => row[a] * row[b]);
        IEnumerable<double> triangle =
            Enumerable.Range(0, width).SelectMany(a => Enumerable.Range(a, width - a).Select(b => Inverse(a, b)));
        string covariance = _full
            ? $"<InvCovar> {width} {Join(triangle)}"
            : $"<Variance> {width} {Join(Enumerable.Range(0, width).Select(d => 1 / Inverse(d, d)))}";
        return $"<Mixture> {i + 1} {Join([part.Weight])}\n<Mean> {width} {Join(part.Mean)}\n{covariance}\n";
    }));

    private static string Join(IEnumerable<double> values) =>
        string.Join(' ', values.Select(value => value.ToString("e6", CultureInfo.InvariantCulture)));
}
