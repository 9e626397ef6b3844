using System.Numerics.Tensors;
using Hark.Core.Numerics;

namespace Hark.Training.Adaptation;

/// <summary>Weighted linear least squares, by the normal equations.</summary>
internal sealed class Regression(int inputs)
{
    // Each row is followed by its right-hand side.
    private readonly double[][] _rows = Arrays.Of(inputs, _ => new double[inputs + 1]);

    public void Add(ReadOnlySpan<double> input, double output, double weight)
    {
        for (int i = 0; i < inputs; i++)
        {
            TensorPrimitives.MultiplyAdd(
                input, weight * input[i], _rows[i].AsSpan(0, inputs), _rows[i].AsSpan(0, inputs));
            _rows[i][inputs] += weight * input[i] * output;
        }
    }

    /// <summary>The best coefficients. Those that the points leave open are zero.</summary>
    public double[] Solve()
    {
        // The matrix is symmetric and, with a little added to its diagonal, positive: it needs no pivoting.
        double[][] rows = Array.ConvertAll(_rows, row => row.ToArray());
        for (int i = 0; i < inputs; i++)
        {
            rows[i][i] += 1e-9 + (1e-7 * rows[i][i]);
        }

        for (int i = 0; i < inputs; i++)
        {
            TensorPrimitives.Divide(rows[i], rows[i][i], rows[i]);
            foreach (double[] other in rows.Where((_, j) => j != i))
            {
                TensorPrimitives.MultiplyAdd(rows[i], -other[i], other, other);
            }
        }

        return Array.ConvertAll(rows, row => row[inputs]);
    }
}
