using System.Numerics;
using Hark.Core.Numerics;
using static Hark.Core.Acoustics.MixtureTable;

namespace Hark.Core.Acoustics;

/// <summary>
/// Measures Gaussians with full covariances. Each has an upper triangular matrix that whitens a frame's difference from
/// its mean, which is what a diagonal Gaussian's sharpnesses do; the distance is the squared length of the result.
/// </summary>
internal static class FullCovarianceKernels
{
    /// <summary>A whitener's entries are in Q13, on the scale of a sharpness.</summary>
    public const int FractionBits = 13;

    private const int BlockRows = 8, MostDeviations = 2 * FeatureLimit;

    /// <summary>The length of one whitener: blocks of 8 rows, in which each pair of columns is 8 x 2 entries.</summary>
    public static int Length(int pairs) => Rows(pairs) * 2 * pairs;

    public static int IndexOf(int pairs, int row, int column) =>
        (((row / BlockRows * pairs) + (column / 2)) * 2 * BlockRows) + (row % BlockRows * 2) + (column % 2);

    /// <summary>Sets the same keys as <see cref="GaussianKernels.Measure"/>, for a run of Gaussians.</summary>
    public static void Measure(
        ReadOnlySpan<short> features, FeatureStream stream, int first, Span<uint> keys, bool vectorized)
    {
        Span<short> difference = stackalloc short[features.Length];
        ReadOnlySpan<short> means = stream.Blocks.Span;
        int length = Length(stream.Pairs);
        for (int g = 0; g < keys.Length; g++)
        {
            for (int d = 0; d < features.Length; d++)
            {
                difference[d] = (short)(features[d] - means[MeanIndex(stream.Pairs, first + g, d)]);
            }

            ReadOnlySpan<short> whitener = stream.Whiteners.Span.Slice((first + g) * length, length);
            int distance = vectorized ? DistanceByVectors(difference, whitener) : Distance(difference, whitener);
            keys[g] = GaussianKernels.Key(distance + stream.Biases[first + g], g);
        }
    }

    private static int Rows(int pairs) => ((2 * pairs) + BlockRows - 1) / BlockRows * BlockRows;

    private static int Distance(ReadOnlySpan<short> difference, ReadOnlySpan<short> whitener)
    {
        int pairs = difference.Length / 2, distance = 0;
        for (int row = 0; row < Rows(pairs); row++)
        {
            int sum = 1 << (FractionBits - 1);
            for (int column = row / BlockRows * BlockRows; column < difference.Length; column++)
            {
                sum += difference[column] * whitener[IndexOf(pairs, row, column)];
            }

            int z = Math.Clamp(sum >> FractionBits, -MostDeviations, MostDeviations);
            distance += z * z;
        }

        return distance;
    }

    private static int DistanceByVectors(ReadOnlySpan<short> difference, ReadOnlySpan<short> whitener)
    {
        int pairs = difference.Length / 2;
        Vector<int> squares = default, limit = new(MostDeviations), half = new(1 << (FractionBits - 1));
        for (int row = 0; row < Rows(pairs); row += Vector<int>.Count)
        {
            Simd.PairSums sums = default;
            for (int column = row / BlockRows * BlockRows; column < difference.Length; column += 2)
            {
                sums.Add(Simd.RepeatPair(in difference[column]), Simd.Load(in whitener[IndexOf(pairs, row, column)]));
            }

            Vector<int> z = Vector.Clamp((sums.Total + half) >> FractionBits, -limit, limit);
            squares += z * z;
        }

        return Vector.Sum(squares);
    }
}
