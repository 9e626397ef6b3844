using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.Core.Storage;
using static Hark.Core.Acoustics.MixtureTable;

namespace Hark.Training.Models;

/// <summary>Converts between floating-point mixtures and the integers of a <see cref="MixtureTable"/>.</summary>
internal static class MixtureQuantizer
{
    // A whitener's entry for a deviation of one integer unit.
    private const double WhitenerOne = MinDeviation * (1 << FullCovarianceKernels.FractionBits);

    public static ReadOnlyMemory<byte> Quantize(MixtureParameters mixtures)
    {
        int[] widths = mixtures.StreamWidths;
        Gaussian[][] streams =
            [.. widths.Select((_, s) => mixtures.Codebooks.SelectMany(c => c.Gaussians[s]).ToArray())];
        float[][] scales = [.. streams.Select(Scales)];
        var section = new SectionWriter()
            .Table<int>(widths)
            .Table<float>([.. scales.SelectMany(stream => stream)])
            .Table<int>([.. mixtures.Codebooks.SelectMany(c => new[] { c.Gaussians[0].Length, c.Weights.Length })]);
        bool full = streams.Any(stream => stream.Any(gaussian => gaussian.Whitener is not null));
        short[][] whiteners = Arrays.Of(streams.Length, s => full ? Whiteners(streams[s], scales[s]) : []);
        for (int s = 0; s < streams.Length; s++)
        {
            WriteStream(section, streams[s], scales[s], whiteners[s]);
        }

        IEnumerable<byte> weights =
            from codebook in mixtures.Codebooks
            from s in Enumerable.Range(0, widths.Length)
            from g in Enumerable.Range(0, codebook.Gaussians[s].Length)
            from state in codebook.Weights
            select (byte)Math.Clamp(Cost.FromProbability(state[s][g]), 0, byte.MaxValue);
        section.Table<byte>([.. weights, .. new byte[SpareWeights]]);
        Array.ForEach(full ? whiteners : [], stream => section.Table<short>(stream));
        return section.Bytes;
    }

    public static MixtureParameters Restore(MixtureTable table) =>
        new([.. table.Codebooks.Select(codebook => Restore(table, codebook))]);

    private static CodebookParameters Restore(MixtureTable table, Codebook codebook)
    {
        T[][] ForEachGaussian<T>(Func<int, int, T> make) =>
            Arrays.Of(table.Streams.Length, s => Arrays.Of(codebook.Gaussians, g => make(s, g)));
        float Weight(int state, int s, int g) => (float)Cost.ToProbability(
            table.Weights[codebook.FirstWeight + (((s * codebook.Gaussians) + g) * codebook.States) + state]);
        return new CodebookParameters(
            ForEachGaussian((s, g) => Restore(table, table.Streams[s], codebook.FirstGaussian + g)),
            Arrays.Of(codebook.States, state => ForEachGaussian((s, g) => Weight(state, s, g))));
    }

    private static Gaussian Restore(MixtureTable table, FeatureStream stream, int gaussian)
    {
        float Scale(int d) => table.Scales[stream.FirstDimension + d];
        short Value(int d, int offset) => stream.Blocks[MeanIndex(stream.Pairs, gaussian, d) + offset];
        return new Gaussian(
            Arrays.Of(stream.Width, d => Value(d, 0) / Scale(d)),
            Arrays.Of(stream.Width, d => (float)Math.Pow(Deviation(Value(d, PairShorts / 2)) / Scale(d), 2)))
        {
            Whitener = stream.Whiteners.Length == 0 ? null : RestoreWhitener(table, stream, gaussian),
        };
    }

    private static Whitener RestoreWhitener(MixtureTable table, FeatureStream stream, int gaussian)
    {
        ReadOnlySpan<short> entries = stream.Whiteners.Span[(gaussian * FullCovarianceKernels.Length(stream.Pairs))..];
        double[,] matrix = new double[stream.Width, stream.Width];
        for (int row = 0; row < stream.Width; row++)
        {
            for (int column = row; column < stream.Width; column++)
            {
                int entry = entries[FullCovarianceKernels.IndexOf(stream.Pairs, row, column)];
                matrix[row, column] = (row == column ? Math.Max(entry, 1) : entry)
                    * table.Scales[stream.FirstDimension + column] / WhitenerOne;
            }
        }

        return new Whitener(matrix);
    }

    private static short[] Whiteners(Gaussian[] gaussians, float[] scales)
    {
        int pairs = (scales.Length + 1) / 2, length = FullCovarianceKernels.Length(pairs);
        short[] entries = new short[checked(gaussians.Length * length)];
        for (int g = 0; g < gaussians.Length; g++)
        {
            double[,] matrix = (gaussians[g].Whitener ?? Whitener.OfVariances(gaussians[g].Variance)).Matrix;
            for (int row = 0; row < scales.Length; row++)
            {
                // A row that is too sharp for the format is scaled down whole, so that it keeps its direction.
                double[] values =
                    Arrays.Of(scales.Length, column => matrix[row, column] / scales[column] * WhitenerOne);
                double shrink = Math.Min(1, short.MaxValue / values.Max(Math.Abs));
                for (int column = row; column < scales.Length; column++)
                {
                    entries[(g * length) + FullCovarianceKernels.IndexOf(pairs, row, column)] =
                        (short)Math.Round(values[column] * shrink);
                }
            }
        }

        return entries;
    }

    // The integer range covers every Gaussian with room to spare; the finer the units, the sharper one can be.
    private static float[] Scales(Gaussian[] gaussians) => Arrays.Of(gaussians[0].Mean.Length, d =>
        FeatureLimit
            / Math.Max(1e-6f, 1.25f * gaussians.Max(g => Math.Abs(g.Mean[d]) + (1.5f * MathF.Sqrt(g.Variance[d])))));

    private static void WriteStream(SectionWriter section, Gaussian[] gaussians, float[] scales, short[] whiteners)
    {
        int pairs = (scales.Length + 1) / 2, blockCount = (gaussians.Length + BlockGaussians - 1) / BlockGaussians;
        int[] biases = new int[blockCount * BlockGaussians];
        short[] blocks = new short[blockCount * pairs * PairShorts];
        for (int g = 0; g < gaussians.Length; g++)
        {
            double bias = 0;
            for (int d = 0; d < scales.Length; d++)
            {
                double deviation = Math.Sqrt(gaussians[g].Variance[d]) * scales[d];
                short sharpness = (short)Math.Clamp(Math.Round(32768 * MinDeviation / deviation), 1, short.MaxValue);
                blocks[MeanIndex(pairs, g, d)] = (short)Math.Round(gaussians[g].Mean[d] * scales[d]);
                blocks[MeanIndex(pairs, g, d) + (PairShorts / 2)] = sharpness;
                int diagonal = (g * FullCovarianceKernels.Length(pairs)) + FullCovarianceKernels.IndexOf(pairs, d, d);
                deviation = whiteners.Length == 0
                    ? Deviation(sharpness)
                    : WhitenerOne / Math.Max((int)whiteners[diagonal], 1);
                bias += Math.Log(deviation * Math.Sqrt(Math.Tau));
            }

            // Half a cost more, because the scorer rounds down.
            biases[g] = (int)Math.Round(bias * DistancePerNat) + (DistancePerNat / Cost.PerNat / 2);
        }

        section.Table<int>(biases).Table<short>(blocks);
    }

    private static double Deviation(short sharpness) => 32768 * MinDeviation / Math.Max((int)sharpness, 1);
}
