using System.Numerics.Tensors;
using Hark.Core.Storage;
using static Hark.Core.Acoustics.MixtureTable;

namespace Hark.Core.Acoustics;

/// <summary>
/// A linear map that drops a part of the cepstra. Applied to the features and to the Gaussians' means alike, it leaves
/// the distances between them blind to that part. Immutable.
/// </summary>
/// <param name="rows">A square matrix, for the cepstra, their deltas and their double deltas in turn.</param>
internal sealed class Projection(float[][] rows)
{
    public bool Fits(MixtureTable table) =>
        Array.TrueForAll(table.Streams, stream => stream.Width % rows.Length == 0 && stream.Whiteners.Length == 0);

    /// <summary>One dimension of the mapped vector.</summary>
    public float Apply(ReadOnlySpan<float> values, int dimension)
    {
        int row = dimension % rows.Length;
        return TensorPrimitives.Dot(rows[row], values.Slice(dimension - row, rows.Length));
    }

    /// <summary>Copies of a table's streams, with their means mapped.</summary>
    public FeatureStream[] Apply(MixtureTable table) => Array.ConvertAll(table.Streams, stream =>
    {
        Table<short> copy = Table<short>.Allocate(stream.Blocks.Length, out Span<short> blocks);
        stream.Blocks.Span.CopyTo(blocks);
        ReadOnlySpan<float> scales = table.Scales.AsSpan(stream.FirstDimension, stream.Width);
        float[] mean = new float[stream.Width];
        for (int gaussian = 0; gaussian < table.GaussianCount; gaussian++)
        {
            for (int d = 0; d < mean.Length; d++)
            {
                mean[d] = blocks[MeanIndex(stream.Pairs, gaussian, d)] / scales[d];
            }

            for (int d = 0; d < mean.Length; d++)
            {
                blocks[MeanIndex(stream.Pairs, gaussian, d)] = ToUnits(Apply(mean, d), scales[d]);
            }
        }

        return stream with { Blocks = copy };
    });
}
