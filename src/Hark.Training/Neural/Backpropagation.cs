using System.Numerics;
using System.Numerics.Tensors;
using Hark.Core.Numerics;

namespace Hark.Training.Neural;

/// <summary>
/// Runs a <see cref="FloatNetwork"/> over a sequence and back, and sums the gradient. One for each thread.
/// </summary>
internal sealed class Backpropagation(FloatNetwork network, int maxSteps)
{
    // For each layer, zeros for the steps before the start, then its inputs.
    private readonly float[][] _inputs = Array.ConvertAll(
        network.Layers, layer => new float[(layer.Lag + maxSteps) * layer.Inputs]);
    private readonly float[] _hidden = new float[maxSteps * network.Layers[0].Outputs];
    private readonly float[] _outputs = new float[maxSteps * network.Outputs.Width];
    private readonly float[] _inputErrors =
        new float[(maxSteps + network.Layers.Max(layer => layer.Lag)) * network.Layers[0].Outputs];
    private int _steps;

    /// <summary>
    /// The loss's derivatives by <see cref="FloatNetwork.Values"/>, summed since it was last cleared.
    /// </summary>
    public float[] Gradient { get; } = new float[network.Values.Length];

    /// <summary>
    /// The logits, [step, output], for a multiple of eight steps. Overwrite them with the loss's derivatives.
    /// </summary>
    public Span<float> Forward(ReadOnlySpan<float> inputs)
    {
        _steps = inputs.Length / network.Layers[0].Inputs;
        Span<float> hidden = _hidden.AsSpan(0, _steps * network.Layers[0].Outputs);
        Span<float> outputs = _outputs.AsSpan(0, _steps * network.Outputs.Width);
        hidden.Clear();
        outputs.Clear();
        inputs.CopyTo(Tap(_inputs[0], 0, 0));
        for (int i = 0; i < network.Layers.Length; i++)
        {
            LayerShape layer = network.Layers[i];
            Span<float> sums = i == network.Layers.Length - 1 ? outputs : hidden;
            if (i > 0)
            {
                TensorPrimitives.MaxNumber(hidden, 0f, Tap(_inputs[i], i, 0));
            }

            for (int tap = 0; tap < 2; tap++)
            {
                Matrix.MultiplyAdd(
                    Tap(_inputs[i], i, tap),
                    transposeA: false,
                    network.Values.AsSpan(layer.Weights(tap)),
                    sums,
                    layer.Outputs);
            }

            for (Span<float> rest = sums; !rest.IsEmpty; rest = rest[layer.Outputs..])
            {
                TensorPrimitives.Add(rest[..layer.Outputs], network.Values.AsSpan(layer.Biases), rest);
            }
        }

        return outputs;
    }

    /// <summary>
    /// Adds to <see cref="Gradient"/> from the derivatives left in the span that <see cref="Forward"/> gave.
    /// </summary>
    public void Backward()
    {
        Span<float> hiddenErrors = _hidden.AsSpan(0, _steps * network.Layers[0].Outputs);
        hiddenErrors.Clear();
        for (int i = network.Layers.Length - 1; i >= 0; i--)
        {
            LayerShape layer = network.Layers[i];
            Span<float> errors = i == network.Layers.Length - 1
                ? _outputs.AsSpan(0, _steps * layer.Outputs)
                : hiddenErrors;
            for (Span<float> rest = errors, biases = Gradient.AsSpan(layer.Biases); !rest.IsEmpty;
                rest = rest[layer.Outputs..])
            {
                TensorPrimitives.Add(biases, rest[..layer.Outputs], biases);
            }

            for (int tap = 0; tap < 2; tap++)
            {
                Matrix.MultiplyAdd(
                    Tap(_inputs[i], i, tap),
                    transposeA: true,
                    errors,
                    Gradient.AsSpan(layer.Weights(tap)),
                    layer.Outputs);
            }

            if (i > 0)
            {
                PassBack(i, errors, hiddenErrors);
            }
        }
    }

    private void PassBack(int index, ReadOnlySpan<float> errors, Span<float> hiddenErrors)
    {
        LayerShape layer = network.Layers[index];
        Array.Clear(_inputErrors, 0, (layer.Lag + _steps) * layer.Inputs);
        for (int tap = 0; tap < 2; tap++)
        {
            Matrix.MultiplyAdd(
                errors,
                transposeA: false,
                network.Transposed.AsSpan(layer.Weights(tap)),
                Tap(_inputErrors, index, tap),
                layer.Inputs);
        }

        Span<Vector<float>> totals = Simd.Vectors(hiddenErrors), inputs = Simd.Vectors(Tap(_inputs[index], index, 0));
        Span<Vector<float>> inputErrors = Simd.Vectors(Tap(_inputErrors, index, 0));
        for (int i = 0; i < totals.Length; i++)
        {
            totals[i] += Vector.ConditionalSelect(
                Vector.GreaterThan(inputs[i], Vector<float>.Zero), inputErrors[i], Vector<float>.Zero);
        }
    }

    // The rows that a layer reads through one of its two taps.
    private Span<float> Tap(float[] rows, int index, int tap)
    {
        LayerShape layer = network.Layers[index];
        return rows.AsSpan(tap == 0 ? layer.Lag * layer.Inputs : 0, _steps * layer.Inputs);
    }
}
