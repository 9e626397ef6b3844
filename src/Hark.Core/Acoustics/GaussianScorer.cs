using System.Numerics.Tensors;
using Hark.Core.Diagnostics;
using Hark.Core.Neural;
using Hark.Core.Numerics;
using static Hark.Core.Acoustics.MixtureTable;

namespace Hark.Core.Acoustics;

/// <summary>
/// Scores tied states in integers. The first state asked for in a frame has its whole codebook scored: in each stream,
/// the distance to every Gaussian, then the nearest few mixed under each state's weights. Never allocates. Not
/// thread-safe.
/// </summary>
/// <param name="table">The mixtures.</param>
/// <param name="vectorized">False runs the plain loops, which give the same bits.</param>
internal sealed class GaussianScorer(MixtureTable table, bool vectorized = true) : IAcousticScorer
{
    /// <summary>How many Gaussians of a codebook are mixed. The others add too little to matter.</summary>
    public const int Nearest = 4;

    private readonly bool _vectorized = vectorized && Simd.IsSupported;
    private readonly short[] _features = new short[MaxStreams * MaxStreamWidth];
    private readonly short[] _embedding = new short[StateEmbeddings.EmbeddingSize];
    private readonly uint[] _keys = new uint[MaxCodebookGaussians + BlockGaussians];
    private readonly uint[] _nearest = new uint[MaxStreams * Nearest];
    private readonly ushort[] _mixed =
        new ushort[Accumulators.Outputs + table.Codebooks.Max(codebook => codebook.States) + SpareWeights];
    private readonly ushort[] _stateCosts = new ushort[table.StateCount];

    // For each codebook, the summed cost of its nearest Gaussians, to which _stateCosts add; -1 until it is scored.
    private readonly int[] _codebookCosts = new int[table.Codebooks.Length];
    private FeatureStream[] _streams = table.Streams;
    private Projection? _projection;

    /// <summary>When set, the embedding of a frame adds to each state's cost.</summary>
    public StateEmbeddings? StateEmbeddings { get; init; }

    public void Project(Projection? projection)
    {
        _projection = projection?.Fits(table) == true ? projection : null;
        _streams = _projection?.Apply(table) ?? table.Streams;
    }

    public void SetFrame(ReadOnlySpan<float> features) => SetFrame(features, []);

    public void SetFrame(ReadOnlySpan<float> features, ReadOnlySpan<short> embedding)
    {
        using Probe.Scope timed = Probe.Time(Stage.Gaussians);
        embedding[..(StateEmbeddings is null ? 0 : embedding.Length)].CopyTo(_embedding);
        for (int s = 0; s < table.Streams.Length; s++)
        {
            for (int i = 0, d = table.Streams[s].FirstDimension; i < table.Streams[s].Width; i++, d++)
            {
                float feature = _projection?.Apply(features, d) ?? features[d];
                _features[(s * MaxStreamWidth) + i] = ToUnits(feature, table.Scales[d]);
            }
        }

        _codebookCosts.AsSpan().Fill(-1);
    }

    public void Score(ReadOnlySpan<int> states, Span<int> costs)
    {
        using Probe.Scope timed = Probe.Time(Stage.Gaussians);
        ushort[] codebookOf = table.CodebookOfState;
        for (int i = 0; i < states.Length; i++)
        {
            int state = states[i], codebook = codebookOf[state];
            int shared = _codebookCosts[codebook];
            costs[i] = (shared >= 0 ? shared : ScoreCodebook(codebook)) + _stateCosts[state];
        }
    }

    public int LeastCost()
    {
        int least = Cost.Max;
        for (int i = 0; i < _codebookCosts.Length; i++)
        {
            least = Math.Min(least, LeastCostIn(i));
        }

        return least;
    }

    public int LeastCostNear(int state) => LeastCostIn(table.CodebookOfState[state]);

    private int LeastCostIn(int index)
    {
        int shared = _codebookCosts[index] >= 0 ? _codebookCosts[index] : ScoreCodebook(index);
        Codebook codebook = table.Codebooks[index];
        return shared + TensorPrimitives.Min<ushort>(_stateCosts.AsSpan(codebook.FirstState, codebook.States));
    }

    private int ScoreCodebook(int index)
    {
        Codebook codebook = table.Codebooks[index];
        ReadOnlySpan<byte> weights = table.Weights.Span[codebook.FirstWeight..];
        int count = Math.Min(Nearest, codebook.Gaussians);
        int streamWeights = codebook.Gaussians * codebook.States, total = 0;
        for (int s = 0; s < table.Streams.Length; s++)
        {
            // The weights are too many for the cache. They arrive while the next stream is measured.
            Span<uint> nearest = _nearest.AsSpan(s * count, count);
            FindNearest(s, codebook, nearest);
            MixtureKernels.Prefetch(nearest, weights[(s * streamWeights)..], codebook.States);
            total += GaussianKernels.CostOf(nearest[0]);
        }

        // State embeddings come in whole blocks, so the first also holds a few states of the codebook before.
        int before = codebook.FirstState % Accumulators.Outputs;
        Span<ushort> mixed = _mixed.AsSpan(before);
        mixed[..codebook.States].Clear();
        for (int s = 0; s < table.Streams.Length; s++)
        {
            MixtureKernels.Mix(
                _nearest.AsSpan(s * count, count),
                weights[(s * streamWeights)..],
                codebook.States,
                mixed,
                _vectorized);
        }

        StateEmbeddings?.AddCosts(
            _embedding, codebook.FirstState - before, before + codebook.States, _mixed, _vectorized);
        mixed[..codebook.States].CopyTo(_stateCosts.AsSpan(codebook.FirstState));
        Probe.Listener?.Scored(table.Streams.Length * codebook.Gaussians);
        int mostStateCost = (MaxStreams * byte.MaxValue) + (StateEmbeddings is null ? 0 : StateEmbeddings.MostCost);
        return _codebookCosts[index] = Math.Min(total, Cost.Max - mostStateCost);
    }

    private void FindNearest(int streamIndex, Codebook codebook, Span<uint> nearest)
    {
        // Small codebooks share blocks, so the neighbours on either side are measured too, and then struck out.
        FeatureStream stream = _streams[streamIndex];
        (int block, int before) = Math.DivRem(codebook.FirstGaussian, BlockGaussians);
        int blocks = (before + codebook.Gaussians + BlockGaussians - 1) / BlockGaussians;
        Span<uint> keys = _keys.AsSpan(0, blocks * BlockGaussians);
        ReadOnlySpan<short> features = _features.AsSpan(streamIndex * MaxStreamWidth, 2 * stream.Pairs);
        if (stream.Whiteners.Length > 0)
        {
            FullCovarianceKernels.Measure(
                features, stream, codebook.FirstGaussian, keys.Slice(before, codebook.Gaussians), _vectorized);
        }
        else
        {
            GaussianKernels.Measure(
                features,
                stream.Blocks.Span.Slice(block * stream.Pairs * PairShorts, blocks * stream.Pairs * PairShorts),
                stream.Biases.Span.Slice(block * BlockGaussians, keys.Length),
                -before,
                keys,
                _vectorized);
        }

        if (keys.Length > codebook.Gaussians)
        {
            keys[..before].Fill(uint.MaxValue);
            keys[(before + codebook.Gaussians)..].Fill(uint.MaxValue);
        }

        GaussianKernels.Select(keys, nearest, _vectorized);
    }
}
