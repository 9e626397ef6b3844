using System.Numerics.Tensors;
using Hark.Core.Diagnostics;
using Hark.Core.Numerics;
using static Hark.Core.Acoustics.MixtureTable;

namespace Hark.Core.Acoustics;

/// <summary>
/// Gives the costs that a <see cref="GaussianScorer"/> would, for states that have one Gaussian each. There is nothing
/// to mix, and a block of states costs no more than one. Never allocates. Not thread-safe.
/// </summary>
/// <param name="table">It must have <see cref="MixtureTable.HasSingleGaussians"/>.</param>
/// <param name="vectorized">False runs the plain loops, which give the same bits.</param>
internal sealed class SingleGaussianScorer(MixtureTable table, bool vectorized = true) : IAcousticScorer
{
    // A key has a byte for its Gaussian's place in a run.
    private const int RunBlocks = MaxCodebookGaussians / BlockGaussians;

    private readonly bool _vectorized = vectorized && Simd.IsSupported;
    private readonly FeatureStream _stream = table.Streams[0];
    private readonly short[] _features = new short[2 * table.Streams[0].Pairs];
    private readonly uint[] _keys = new uint[table.Streams[0].Biases.Length];
    private readonly bool[] _isScored = new bool[table.Streams[0].Biases.Length / BlockGaussians];

    public void SetFrame(ReadOnlySpan<float> features)
    {
        using Probe.Scope timed = Probe.Time(Stage.Gaussians);
        for (int d = 0; d < _stream.Width; d++)
        {
            _features[d] = ToUnits(features[d], table.Scales[d]);
        }

        Array.Clear(_isScored);
    }

    public void Score(ReadOnlySpan<int> states, Span<int> costs)
    {
        using Probe.Scope timed = Probe.Time(Stage.Gaussians);
        (bool[] isScored, uint[] keys) = (_isScored, _keys);
        for (int i = 0; i < states.Length; i++)
        {
            int block = states[i] / BlockGaussians;
            if (!isScored[block])
            {
                Measure(block, 1);
            }

            costs[i] = CostOf(keys[states[i]]);
        }
    }

    public int LeastCost() => LeastCost(0..table.StateCount);

    public int LeastCost(Range states)
    {
        using Probe.Scope timed = Probe.Time(Stage.Gaussians);
        int end = (states.End.Value + BlockGaussians - 1) / BlockGaussians;
        for (int block = states.Start.Value / BlockGaussians; block < end; block += RunBlocks)
        {
            Measure(block, Math.Min(RunBlocks, end - block));
        }

        return CostOf(TensorPrimitives.Min<uint>(_keys.AsSpan(states)));
    }

    public int LeastCostNear(int state) => LeastCost(state..(state + 1));

    private static int CostOf(uint key) =>
        Math.Min(GaussianKernels.CostOf(key), Cost.Max - (MaxStreams * byte.MaxValue));

    private void Measure(int block, int blocks)
    {
        int first = block * BlockGaussians, count = blocks * BlockGaussians, shorts = _stream.Pairs * PairShorts;
        GaussianKernels.Measure(
            _features,
            _stream.Blocks.Span.Slice(block * shorts, blocks * shorts),
            _stream.Biases.Span.Slice(first, count),
            0,
            _keys.AsSpan(first, count),
            _vectorized);
        _isScored.AsSpan(block, blocks).Fill(true);
        Probe.Listener?.Scored(count);
    }
}
