using Hark.Core.Numerics;

namespace Hark.Training.Models;

/// <summary>A full covariance, kept as the upper triangular U for which UᵀU is its inverse.</summary>
internal sealed record Whitener(double[,] Matrix)
{
    private int Size => Matrix.GetLength(0);

    /// <summary>
    /// The Cholesky factor of an inverse covariance's upper triangle; null unless it is positive definite.
    /// </summary>
    public static Whitener? OfInverseCovariance(double[,] inverse)
    {
        int size = inverse.GetLength(0);
        double[,] root = new double[size, size];
        for (int row = 0; row < size; row++)
        {
            for (int column = row; column < size; column++)
            {
                double rest = inverse[row, column];
                for (int k = 0; k < row; k++)
                {
                    rest -= root[k, row] * root[k, column];
                }

                if (column == row && !(rest > 0))
                {
                    return null;
                }

                root[row, column] = column == row ? Math.Sqrt(rest) : rest / root[row, row];
            }
        }

        return new Whitener(root);
    }

    public static Whitener OfVariances(float[] variances)
    {
        double[,] root = new double[variances.Length, variances.Length];
        for (int d = 0; d < variances.Length; d++)
        {
            root[d, d] = 1 / Math.Sqrt(variances[d]);
        }

        return new Whitener(root);
    }

    /// <summary>The diagonal of the covariance: the squared length of each row of U's inverse.</summary>
    public float[] Variances() => Arrays.Of(Size, row =>
    {
        double[] inverse = new double[Size];
        for (int column = row; column < Size; column++)
        {
            double rest = column == row ? 1 : 0;
            for (int k = row; k < column; k++)
            {
                rest -= inverse[k] * Matrix[k, column];
            }

            inverse[column] = rest / Matrix[column, column];
        }

        return (float)inverse.Sum(value => value * value);
    });

    /// <summary>The logarithm of the density at the mean.</summary>
    public double LogPeak() => Enumerable.Range(0, Size).Sum(d => Math.Log(Matrix[d, d] / Math.Sqrt(Math.Tau)));

    /// <summary>The squared Mahalanobis distance.</summary>
    public double Distance(ReadOnlySpan<float> features, float[] mean)
    {
        double distance = 0;
        for (int row = 0; row < mean.Length; row++)
        {
            double z = 0;
            for (int column = row; column < mean.Length; column++)
            {
                z += Matrix[row, column] * (features[column] - mean[column]);
            }

            distance += z * z;
        }

        return distance;
    }
}
