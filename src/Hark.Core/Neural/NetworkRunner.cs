using System.Numerics;
using System.Runtime.InteropServices;
using Hark.Core.Numerics;

namespace Hark.Core.Neural;

/// <summary>
/// Runs the speech network over a stream, a batch of steps at a time. Never allocates. Not thread-safe.
/// </summary>
internal sealed class NetworkRunner
{
    private readonly DenseLayer[] _layers;
    private readonly bool _vectorized;

    // For each layer, its inputs in the steps that its lag reaches back to, then in the batch.
    private readonly short[][] _inputs;
    private readonly int[] _sums = new int[DenseLayer.BatchSteps * SpeechNetwork.MaxWidth];
    private readonly float[] _hidden;

    public NetworkRunner(SpeechNetwork network, bool vectorized = true)
    {
        (_layers, _vectorized) = (network.Layers, vectorized && Simd.IsSupported);
        _inputs = Array.ConvertAll(_layers, layer => new short[(layer.Lag + DenseLayer.BatchSteps) * layer.Inputs]);
        _hidden = new float[DenseLayer.BatchSteps * _layers[0].Outputs];
    }

    /// <summary>Computes the next batch. Both spans hold a row for each of its steps.</summary>
    public void Run(Span<float> inputs, Span<float> outputs)
    {
        Array.Clear(_hidden);
        outputs.Clear();
        for (int i = 0; i < _layers.Length; i++)
        {
            DenseLayer layer = _layers[i];
            Span<short> rows = _inputs[i];
            Quantize(i == 0 ? inputs : _hidden, i == 0 ? -short.MaxValue : 0, rows[(layer.Lag * layer.Inputs)..]);
            layer.Multiply(rows, _sums, _vectorized);
            AddSums(layer, i == _layers.Length - 1 ? outputs : _hidden);
            rows[(DenseLayer.BatchSteps * layer.Inputs)..].CopyTo(rows);
        }
    }

    public void Reset()
    {
        foreach (short[] rows in _inputs)
        {
            Array.Clear(rows);
        }
    }

    /// <summary>To integers in <see cref="DenseLayer.InputUnit"/>s, none below the least.</summary>
    public static void Quantize(Span<float> values, float least, Span<short> quantized)
    {
        Span<Vector<float>> from = Simd.Vectors(values);
        Span<Vector<short>> to = MemoryMarshal.Cast<short, Vector<short>>(quantized);
        Vector<float> low = new(least), high = new(short.MaxValue);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = Vector.Narrow(
                Vector.ConvertToInt32Native(Vector.ClampNative(from[2 * i] * DenseLayer.InputUnit, low, high)),
                Vector.ConvertToInt32Native(Vector.ClampNative(from[(2 * i) + 1] * DenseLayer.InputUnit, low, high)));
        }
    }

    private void AddSums(DenseLayer layer, Span<float> values)
    {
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
