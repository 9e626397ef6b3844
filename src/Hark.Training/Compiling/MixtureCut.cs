using Hark.Core.Acoustics;
using Hark.Core.Storage;
using static Hark.Core.Acoustics.MixtureTable;

namespace Hark.Training.Compiling;

/// <summary>Some tied states of a table, with only their codebooks. They score exactly as they did.</summary>
internal sealed class MixtureCut
{
    private readonly MixtureTable _table;
    private readonly int[] _states, _gaussians;
    private readonly List<(Codebook Codebook, int[] States)> _kept;

    public MixtureCut(MixtureTable table, IEnumerable<int> states)
    {
        (_table, _states) = (table, [.. states.Distinct().Order()]);
        _kept =
        [
            .. _states.GroupBy(state => (int)table.CodebookOfState[state])
                .Select(shared => (table.Codebooks[shared.Key], shared.ToArray())),
        ];
        _gaussians =
            [.. _kept.SelectMany(kept => Enumerable.Range(kept.Codebook.FirstGaussian, kept.Codebook.Gaussians))];
    }

    /// <summary>A state's number in the cut table; negative when it is not kept.</summary>
    public int Renumber(int state) => _states.AsSpan().BinarySearch(state);

    /// <summary>The section, as <see cref="MixtureTable"/> reads it.</summary>
    public ReadOnlyMemory<byte> Write()
    {
        SectionWriter section = new SectionWriter()
            .Table<int>(Array.ConvertAll(_table.Streams, stream => stream.Width))
            .Table<float>(_table.Scales)
            .Table<int>([.. _kept.SelectMany(kept => new[] { kept.Codebook.Gaussians, kept.States.Length })]);
        Array.ForEach(_table.Streams, stream => WriteGaussians(section, stream));
        section.Table<byte>([.. Weights(), .. new byte[SpareWeights]]);
        foreach (FeatureStream stream in _table.Streams.Where(stream => stream.Whiteners.Length > 0))
        {
            int length = stream.Whiteners.Length / _table.GaussianCount;
            section.Table<short>(
                [.. _gaussians.SelectMany(g => stream.Whiteners.Span.Slice(g * length, length).ToArray())]);
        }

        return section.Bytes;
    }

    private void WriteGaussians(SectionWriter section, FeatureStream stream)
    {
        int blockCount = (_gaussians.Length + BlockGaussians - 1) / BlockGaussians;
        int[] biases = new int[blockCount * BlockGaussians];
        short[] blocks = new short[blockCount * stream.Pairs * PairShorts];
        for (int g = 0; g < _gaussians.Length; g++)
        {
            biases[g] = stream.Biases[_gaussians[g]];
            for (int d = 0; d < stream.Width; d++)
            {
                (int from, int to) = (MeanIndex(stream.Pairs, _gaussians[g], d), MeanIndex(stream.Pairs, g, d));
                blocks[to] = stream.Blocks[from];
                blocks[to + (PairShorts / 2)] = stream.Blocks[from + (PairShorts / 2)];
            }
        }

        section.Table<int>(biases).Table<short>(blocks);
    }

    private List<byte> Weights()
    {
        List<byte> weights = [];
        foreach ((Codebook codebook, int[] states) in _kept)
        {
            for (int row = 0; row < _table.Streams.Length * codebook.Gaussians; row++)
            {
                int origin = codebook.FirstWeight + (row * codebook.States) - codebook.FirstState;
                Array.ForEach(states, state => weights.Add(_table.Weights[origin + state]));
            }
        }

        return weights;
    }
}
