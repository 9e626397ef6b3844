using System.Numerics.Tensors;
using Hark.Core.Storage;

namespace Hark.Core.Neural;

// The section "BNET". Its layers are ByteLayers, of which the last reads the stream normalized.
//
//   i32 frames in a step; i32 the size of an embedding, a multiple of 16
//   the first layer
//   i32 B, then B times: i32 taps; i32 dilation; i32 shift; table f32[taps * width]; the two layers of a ResidualBlock
//   the last layer

/// <summary>A network of residual blocks, whose embeddings are the features that the Gaussians score.</summary>
internal sealed class BlockNetwork : SpeechNetwork
{
    public const string Tag = "BNET";

    private readonly ByteLayer _first, _last;
    private readonly ResidualBlock[] _blocks;

    public BlockNetwork(SectionReader section, int bands, int phones)
        : base(bands, new NetworkOutputs(section.Int(1, 4), 0, phones, section.Int(16, 64)))
    {
        _first = new ByteLayer(section, NetworkInput.Width(bands, Outputs.StepFrames));
        _blocks = new ResidualBlock[section.Int(1, 32)];
        for (int i = 0; i < _blocks.Length; i++)
        {
            _blocks[i] = new ResidualBlock(section, _first.Outputs);
        }

        _last = new ByteLayer(section, _first.Outputs);
        DelaySteps = _blocks.Sum(block => block.Shift);
        section.Require(_last.Outputs == Outputs.Width && DelaySteps <= MaxLag, "the layers do not fit together");
    }

    public override INetworkRunner NewRunner(bool vectorized = true) => new Runner(this, new(vectorized));

    private sealed class Runner(BlockNetwork network, ByteLayer.Scratch scratch) : INetworkRunner
    {
        private readonly int _width = network._first.Outputs;

        // For each block, the steps of the stream that its filter reaches back to.
        private readonly float[][] _histories =
            Array.ConvertAll(network._blocks, block => new float[(block.Reach + 1) * network._first.Outputs]);

        private readonly float[] _stream = new float[BatchSteps * network._first.Outputs];
        private readonly float[] _values = new float[BatchSteps * MaxWidth];
        private long _steps;

        public void Run(Span<float> inputs, Span<float> outputs)
        {
            network._first.Apply(inputs, scratch).CopyTo(_stream);
            for (int i = 0; i < _histories.Length; i++)
            {
                ResidualBlock block = network._blocks[i];
                for (int step = 0; step < BatchSteps; step++)
                {
                    block.Filter(_histories[i], _steps + step, Row(_stream, step), Row(_values, step));
                }

                int gates = block.Project.Inputs;
                ResidualBlock.Gate(block.Expand.Apply(_values, scratch), gates, _values.AsSpan(0, BatchSteps * gates));
                TensorPrimitives.Add(_stream, block.Project.Apply(_values, scratch), _stream);
            }

            for (int step = 0; step < BatchSteps; step++)
            {
                ResidualBlock.Normalize(Row(_stream, step));
            }

            network._last.Apply(_stream, scratch).CopyTo(outputs);
            _steps += BatchSteps;
        }

        public void Reset()
        {
            _steps = 0;
            Array.ForEach(_histories, Array.Clear);
        }

        private Span<float> Row(float[] rows, int step) => rows.AsSpan(step * _width, _width);
    }
}
