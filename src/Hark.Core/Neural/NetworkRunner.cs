using System.Numerics;
using System.Runtime.InteropServices;
using Hark.Core.Numerics;

namespace Hark.Core.Neural;

/// <summary>
/// Runs the speech network over a stream, a batch of steps at a time. Never allocates. Not thread-safe.
/// </summary>
internal sealed class NetworkRunner
{
    private const int Batch = DenseLayer.BatchSteps;

    private readonly DenseLayer[] _layers;
    private readonly ResidualBlock[] _blocks;
    private readonly bool _vectorized;
    private readonly int _width;

    // For each layer, its inputs in the steps that its lag reaches back to, then in the batch.
    private readonly short[][] _inputs;

    // For each block, the steps of the stream that its filter reaches back to.
    private readonly float[][] _histories;
    private readonly int[] _sums = new int[Batch * 2 * SpeechNetwork.MaxWidth];
    private readonly float[] _expanded = new float[Batch * 2 * SpeechNetwork.MaxWidth];
    private readonly float[] _values = new float[Batch * SpeechNetwork.MaxWidth];
    private readonly short[] _quantized = new short[Batch * SpeechNetwork.MaxWidth];
    private readonly float[] _stream;
    private long _steps;

    public NetworkRunner(SpeechNetwork network, bool vectorized = true)
    {
        (_layers, _blocks, _vectorized) = (network.Layers, network.Blocks, vectorized && Simd.IsSupported);
        _width = _layers[0].Outputs;
        _inputs = Array.ConvertAll(_layers, layer => new short[(layer.Lag + Batch) * layer.Inputs]);
        _histories = Array.ConvertAll(_blocks, block => new float[(block.Reach + 1) * _width]);
        _stream = new float[Batch * _width];
    }

    /// <summary>Computes the next batch. Both spans hold a row for each of its steps.</summary>
    public void Run(Span<float> inputs, Span<float> outputs)
    {
        Array.Clear(_stream);
        outputs.Clear();
        RunLayer(0, inputs, -short.MaxValue, _stream);
        for (int i = 1; i < _layers.Length - 1; i++)
        {
            RunLayer(i, _stream, 0, _stream);
        }

        for (int i = 0; i < _blocks.Length; i++)
        {
            RunBlock(_blocks[i], _histories[i]);
        }

        for (int step = 0; step < Batch && _blocks.Length > 0; step++)
        {
            ResidualBlock.Normalize(_stream.AsSpan(step * _width, _width));
        }

        RunLayer(_layers.Length - 1, _stream, _blocks.Length > 0 ? -short.MaxValue : 0, outputs);
        _steps += Batch;
    }

    public void Reset()
    {
        _steps = 0;
        foreach (short[] rows in _inputs)
        {
            Array.Clear(rows);
        }

        foreach (float[] rows in _histories)
        {
            Array.Clear(rows);
        }
    }

    /// <summary>To integers in <see cref="DenseLayer.InputUnit"/>s, none below the least.</summary>
    public static void Quantize(Span<float> values, float least, Span<short> quantized)
    {
        Span<Vector<float>> from = Simd.Vectors(values);
        Span<Vector<short>> to = MemoryMarshal.Cast<short, Vector<short>>(quantized);
        Vector<float> low = new(least), high = new(DenseLayer.MostInput);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = Vector.Narrow(
                Vector.ConvertToInt32Native(Vector.ClampNative(from[2 * i] * DenseLayer.InputUnit, low, high)),
                Vector.ConvertToInt32Native(Vector.ClampNative(from[(2 * i) + 1] * DenseLayer.InputUnit, low, high)));
        }
    }

    private void RunLayer(int index, Span<float> inputs, float least, Span<float> totals)
    {
        DenseLayer layer = _layers[index];
        Span<short> rows = _inputs[index];
        Quantize(inputs, least, rows[(layer.Lag * layer.Inputs)..]);
        AddSums(layer, rows, totals);
        rows[(Batch * layer.Inputs)..].CopyTo(rows);
    }

    private void RunBlock(ResidualBlock block, Span<float> history)
    {
        for (int step = 0; step < Batch; step++)
        {
            block.Filter(
                history, _steps + step, _stream.AsSpan(step * _width, _width), _values.AsSpan(step * _width, _width));
        }

        int gates = block.Project.Inputs;
        Span<float> expanded = _expanded.AsSpan(0, Batch * 2 * gates);
        expanded.Clear();
        Quantize(_values, -short.MaxValue, _quantized.AsSpan(0, Batch * _width));
        AddSums(block.Expand, _quantized, expanded);
        ResidualBlock.Gate(expanded, gates, _values.AsSpan(0, Batch * gates));
        Quantize(_values, -short.MaxValue, _quantized.AsSpan(0, Batch * gates));
        AddSums(block.Project, _quantized, _stream);
    }

    private void AddSums(DenseLayer layer, ReadOnlySpan<short> inputs, Span<float> values)
    {
        layer.Multiply(inputs, _sums, _vectorized);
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
