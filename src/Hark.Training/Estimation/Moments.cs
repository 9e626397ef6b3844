using System.Numerics;
using System.Numerics.Tensors;
using Hark.Core.Numerics;
using Hark.Training.Corpora;
using Hark.Training.Models;

namespace Hark.Training.Estimation;

/// <summary>
/// The weighted count, sum and sum of squares of some vectors: all that a Gaussian is estimated from.
/// </summary>
internal sealed class Moments(int dimensions)
{
    public double Count { get; private set; }

    public double[] Sum { get; } = new double[dimensions];

    public double[] Squares { get; } = new double[dimensions];

    /// <summary>Of the frames that hold speech.</summary>
    public static Moments OfSpeech(Recording[] recordings)
    {
        var speech = new Moments(recordings[0].Dimensions);
        foreach (Recording recording in recordings)
        {
            for (int frame = 0; frame < recording.Frames; frame++)
            {
                speech.Add(recording[frame], recording.IsSpeech[frame] ? 1 : 0);
            }
        }

        return speech;
    }

    public static Moments Pool(IEnumerable<Moments> parts, int dimensions)
    {
        var pooled = new Moments(dimensions);
        foreach (Moments part in parts)
        {
            pooled.Add(part);
        }

        return pooled;
    }

    public void Add(ReadOnlySpan<float> vector, double weight = 1)
    {
        Count += weight;
        int d = 0;
        for (; d + Vector<float>.Count <= dimensions; d += Vector<float>.Count)
        {
            Vector.Widen(new Vector<float>(vector[d..]), out Vector<double> low, out Vector<double> high);
            Add(low, weight, d);
            Add(high, weight, d + Vector<double>.Count);
        }

        for (; d < dimensions; d++)
        {
            Sum[d] += weight * vector[d];
            Squares[d] += weight * vector[d] * vector[d];
        }
    }

    public void Add(Moments other, double weight = 1)
    {
        Count += weight * other.Count;
        TensorPrimitives.MultiplyAdd(other.Sum, weight, Sum, Sum);
        TensorPrimitives.MultiplyAdd(other.Squares, weight, Squares, Squares);
    }

    public double Mean(int d) => Sum[d] / Count;

    public double Variance(int d) => Math.Max(0, (Squares[d] / Count) - (Mean(d) * Mean(d)));

    /// <summary>The weighted sum of the squared distances from a point.</summary>
    public double SquaresAround(double centre, int d) =>
        Math.Max(0, Squares[d] - (2 * centre * Sum[d]) + (Count * centre * centre));

    /// <summary>The likeliest Gaussian whose variances are at least <paramref name="floor"/>.</summary>
    public Gaussian Fit(float[] floor) =>
        new(Arrays.Of(dimensions, d => (float)Mean(d)),
            Arrays.Of(dimensions, d => Math.Max((float)Variance(d), floor[d])));

    /// <summary>The log-likelihood of the vectors under <see cref="Fit"/>.</summary>
    public double LogLikelihood(float[] floor)
    {
        double misfit = 0, volume = 1;
        for (int d = 0; d < dimensions && Count > 0; d++)
        {
            double variance = Variance(d), floored = Math.Max(variance, floor[d]);
            misfit += variance / floored;
            volume *= Math.Tau * floored;
        }

        return -0.5 * Count * (misfit + Math.Log(volume));
    }

    private void Add(Vector<double> values, double weight, int at)
    {
        Vector<double> weighted = values * weight;
        (new Vector<double>(Sum, at) + weighted).CopyTo(Sum, at);
        (new Vector<double>(Squares, at) + (weighted * values)).CopyTo(Squares, at);
    }
}
