using Hark.Core.Acoustics;
using Hark.Core.Neural;
using Hark.Core.Numerics;
using Hark.Core.Storage;
using static Hark.Core.Acoustics.MixtureTable;

namespace Hark.Tools.Compiling;

/// <summary>
/// Some tied states of a table, with only their codebooks. The numbers are copied, not quantized again, so a state
/// that keeps all its Gaussians scores exactly as it did.
/// </summary>
internal sealed class MixtureCut
{
    // A smaller codebook belongs to few states, which need all of it.
    private const int LargeCodebook = 64;

    private readonly MixtureTable _table;
    private readonly int[] _states;
    private readonly Kept[] _kept;

    /// <summary>Chooses what stays.</summary>
    /// <param name="table">The whole table.</param>
    /// <param name="states">The states to keep, in any order.</param>
    /// <param name="gaussianPercent">How much of a large codebook stays: what its states weigh most.</param>
    public MixtureCut(MixtureTable table, IEnumerable<int> states, int gaussianPercent)
    {
        (_table, _states) = (table, [.. states.Distinct().Order()]);
        _kept =
        [
            .. _states.GroupBy(state => (int)table.CodebookOfState[state])
                .Select(shared => Keep(table.Codebooks[shared.Key], [.. shared], gaussianPercent)),
        ];
    }

    /// <summary>A kept state's number in the cut table.</summary>
    public int Renumber(int state) => _states.AsSpan().BinarySearch(state);

    /// <summary>The section that holds the kept states' embeddings.</summary>
    public ReadOnlyMemory<byte> Write(StateEmbeddings embeddings) =>
        StateEmbeddings.Write(_states.Length, (state, dimension) => embeddings[_states[state], dimension]);

    /// <summary>The section, as <see cref="MixtureTable"/> reads it.</summary>
    public ReadOnlyMemory<byte> Write()
    {
        SectionWriter section = new SectionWriter()
            .Table<int>(Array.ConvertAll(_table.Streams, stream => stream.Width))
            .Table<float>(_table.Scales)
            .Table<int>([.. _kept.SelectMany(kept => new[] { kept.Gaussians[0].Length, kept.States.Length })]);
        for (int s = 0; s < _table.Streams.Length; s++)
        {
            WriteGaussians(section, _table.Streams[s], GaussiansOf(s));
        }

        section.Table<byte>([.. _kept.SelectMany(Weights), .. new byte[SpareWeights]]);
        for (int s = 0; s < _table.Streams.Length && _table.Streams[s].Whiteners is { Length: > 0 } whiteners; s++)
        {
            int length = whiteners.Length / _table.GaussianCount;
            section.Table<short>(
                [.. GaussiansOf(s).SelectMany(g => whiteners.Span.Slice(g * length, length).ToArray())]);
        }

        return section.Bytes;
    }

    private Kept Keep(Codebook codebook, int[] states, int gaussianPercent)
    {
        int blocks = (int)Math.Ceiling(codebook.Gaussians * gaussianPercent / 100.0 / BlockGaussians);
        int count = codebook.Gaussians < LargeCodebook ? codebook.Gaussians : blocks * BlockGaussians;
        return new Kept(codebook, states, Arrays.Of(_table.Streams.Length, s =>
            Enumerable.Range(0, codebook.Gaussians).OrderBy(g => -Worth(s, g)).Take(count).Order().ToArray()));

        // Squares favour a Gaussian that one state depends on over one that many use a little.
        double Worth(int stream, int gaussian) =>
            states.Sum(state => Math.Pow(Cost.ToProbability(Weight(codebook, stream, gaussian, state)), 2));
    }

    private int[] GaussiansOf(int stream) =>
        [.. _kept.SelectMany(kept => kept.Gaussians[stream].Select(g => kept.Codebook.FirstGaussian + g))];

    private IEnumerable<byte> Weights(Kept kept)
    {
        for (int s = 0; s < kept.Gaussians.Length; s++)
        {
            foreach (int gaussian in kept.Gaussians[s])
            {
                foreach (int state in kept.States)
                {
                    yield return Weight(kept.Codebook, s, gaussian, state);
                }
            }
        }
    }

    private byte Weight(Codebook codebook, int stream, int gaussian, int state)
    {
        int row = (stream * codebook.Gaussians) + gaussian;
        return _table.Weights[codebook.FirstWeight + (row * codebook.States) + state - codebook.FirstState];
    }

    private static void WriteGaussians(SectionWriter section, FeatureStream stream, int[] gaussians)
    {
        int blockCount = (gaussians.Length + BlockGaussians - 1) / BlockGaussians;
        int[] biases = new int[blockCount * BlockGaussians];
        short[] blocks = new short[blockCount * stream.Pairs * PairShorts];
        for (int g = 0; g < gaussians.Length; g++)
        {
            biases[g] = stream.Biases[gaussians[g]];
            for (int d = 0; d < stream.Width; d++)
            {
                (int from, int to) = (MeanIndex(stream.Pairs, gaussians[g], d), MeanIndex(stream.Pairs, g, d));
                blocks[to] = stream.Blocks[from];
                blocks[to + (PairShorts / 2)] = stream.Blocks[from + (PairShorts / 2)];
            }
        }

        section.Table<int>(biases).Table<short>(blocks);
    }

    // What stays of a codebook. Its Gaussians are [stream][i], numbered within it.
    private sealed record Kept(Codebook Codebook, int[] States, int[][] Gaussians);
}
