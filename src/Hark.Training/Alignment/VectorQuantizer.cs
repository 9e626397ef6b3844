using System.Numerics.Tensors;
using Hark.Core.Numerics;
using Hark.Training.Corpora;
using Hark.Training.Estimation;
using Hark.Training.Models;

namespace Hark.Training.Alignment;

/// <summary>
/// Names each vector by its nearest codeword, with every dimension scaled to the same spread. Immutable.
/// </summary>
internal sealed class VectorQuantizer
{
    private const int Rounds = 8, Parts = 64;

    private readonly Gaussian[] _codewords;
    private readonly GaussianBank _bank;

    // Gaussians with the same variances are likeliest where they are nearest.
    private VectorQuantizer(Gaussian[] codewords) => (_codewords, _bank) = (codewords, new GaussianBank(codewords));

    public int Size => _codewords.Length;

    public IEnumerable<float[]> Codewords => _codewords.Select(codeword => codeword.Mean);

    /// <summary>Finds the codewords by k-means, starting from vectors spread through the sample.</summary>
    public static VectorQuantizer Train(float[][] sample, int size, Workers workers)
    {
        int width = sample[0].Length;
        var all = new Moments(width);
        Array.ForEach(sample, vector => all.Add(vector));
        float[] spread = all.Fit(Arrays.Of(width, _ => 1e-3f)).Variance;
        var quantizer =
            new VectorQuantizer(Arrays.Of(size, i => new Gaussian(sample[(long)i * sample.Length / size], spread)));
        float[][][] parts = [.. sample.Chunk((sample.Length / Parts) + 1)];
        for (int round = 0; round < Rounds; round++)
        {
            int[][] nearest =
                workers.Map(parts.Length, part => Array.ConvertAll(parts[part], vector => quantizer.Nearest(vector)));
            Moments[] cells = Arrays.Of(size, _ => new Moments(width));
            foreach ((float[] vector, int codeword) in sample.Zip(nearest.SelectMany(part => part)))
            {
                cells[codeword].Add(vector);
            }

            quantizer = new(
                [.. quantizer._codewords.Zip(
                    cells, (old, cell) => cell.Count == 0 ? old : old with { Mean = cell.Fit(spread).Mean })]);
        }

        return quantizer;
    }

    /// <summary>The codeword nearest to a vector's first dimensions, as many as it was trained on.</summary>
    public int Nearest(ReadOnlySpan<float> vector)
    {
        Span<float> densities = stackalloc float[_bank.Length];
        _bank.Evaluate(vector, densities);
        return TensorPrimitives.IndexOfMax<float>(densities[..Size]);
    }
}
