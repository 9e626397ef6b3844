using System.Numerics;
using System.Runtime.InteropServices;
using Hark.Core.Numerics;
using Hark.Core.Storage;

namespace Hark.Core.Neural;

// The section "SNET". Its steps are two frames, and its layers DenseLayers. Each but the first reads the stream's
// positive part.
//
//   i32 delay: the outputs of a step describe the step this many before it
//   f32 the least gain of the noise mask
//   i32 L, then L layers

/// <summary>A network of causal convolutions, which masks noise for Gaussians of cepstra.</summary>
internal sealed class MaskingNetwork : SpeechNetwork
{
    public const string Tag = "SNET";

    private readonly DenseLayer[] _layers;

    public MaskingNetwork(SectionReader section, int bands, int phones)
        : base(bands, new NetworkOutputs(2, bands, phones, StateEmbeddings.EmbeddingSize))
    {
        (DelaySteps, LeastGain) = (section.Int(0, MaxLag), section.Float(1e-6f, 1));
        _layers = new DenseLayer[section.Int(2, 32)];
        for (int i = 0, inputs = NetworkInput.Width(bands, 2); i < _layers.Length; inputs = _layers[i++].Outputs)
        {
            _layers[i] = new DenseLayer(section, inputs);
            section.Require(
                _layers[i].Outputs == (i == _layers.Length - 1 ? Outputs.Width : _layers[0].Outputs),
                "the layers do not fit together");
        }
    }

    public override INetworkRunner NewRunner(bool vectorized = true) =>
        new Runner(_layers, vectorized && Simd.IsSupported);

    private sealed class Runner(DenseLayer[] layers, bool vectorized) : INetworkRunner
    {
        // For each layer, its inputs in the steps that its lag reaches back to, then in the batch.
        private readonly short[][] _inputs =
            Array.ConvertAll(layers, layer => new short[(layer.Lag + BatchSteps) * layer.Inputs]);

        private readonly int[] _sums = new int[BatchSteps * 2 * MaxWidth];
        private readonly float[] _stream = new float[BatchSteps * layers[0].Outputs];

        public void Run(Span<float> inputs, Span<float> outputs)
        {
            Array.Clear(_stream);
            outputs.Clear();
            AddLayer(0, inputs, -short.MaxValue, _stream);
            for (int i = 1; i < layers.Length; i++)
            {
                AddLayer(i, _stream, 0, i < layers.Length - 1 ? _stream : outputs);
            }
        }

        public void Reset() => Array.ForEach(_inputs, Array.Clear);

        private void AddLayer(int index, Span<float> inputs, float least, Span<float> values)
        {
            DenseLayer layer = layers[index];
            Span<short> rows = _inputs[index];
            Quantize(inputs, least, rows[(layer.Lag * layer.Inputs)..]);
            layer.Multiply(rows, _sums, vectorized);
            rows[(BatchSteps * layer.Inputs)..].CopyTo(rows);
            Span<Vector<float>> totals = Simd.Vectors(values);
            Span<Vector<float>> scales = Simd.Vectors(layer.Scales), biases = Simd.Vectors(layer.Biases);
            Span<Vector<int>> sums = MemoryMarshal.Cast<int, Vector<int>>(_sums.AsSpan());
            for (int at = 0; at < totals.Length;)
            {
                for (int i = 0; i < scales.Length; i++, at++)
                {
                    totals[at] += (Vector.ConvertToSingle(sums[at]) * scales[i]) + biases[i];
                }
            }
        }
    }
}
