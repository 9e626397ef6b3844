using Hark.Core.Neural;
using Hark.Core.Numerics;
using Hark.Core.Storage;

namespace Hark.Training.Neural;

/// <summary>
/// A layer's shape, and where its numbers lie: this step's weights, the lagged step's, then the biases.
/// </summary>
internal readonly record struct LayerShape(int Inputs, int Outputs, int Lag, int Offset)
{
    public Range AllWeights => Offset..Biases.Start;

    public Range Biases => (Offset + (2 * Inputs * Outputs))..End;

    public int End => Offset + (((2 * Inputs) + 1) * Outputs);

    /// <summary>[input, output], for tap 0 (this step) or 1 (the lagged one).</summary>
    public Range Weights(int tap) => (Offset + (tap * Inputs * Outputs))..(Offset + ((tap + 1) * Inputs * Outputs));
}

/// <summary>A <see cref="SpeechNetwork"/> in floating point, with all its numbers in one array.</summary>
internal sealed class FloatNetwork
{
    /// <summary>The network hears 100 ms beyond the frames that it describes.</summary>
    public const int DelaySteps = 5;

    private const int Width = 160;

    // 20 dB. A deeper mask removes more noise, but leaves holes that the Gaussians have never seen.
    private const float LeastGain = 0.01f;

    // The last layer's lag is the delay, so that the mask has a direct view of its own frames.
    private static readonly int[] Lags = [1, 1, 2, 1, 4, 2, 8, 12, DelaySteps];

    public FloatNetwork(NetworkOutputs outputs, Random random)
    {
        Outputs = outputs;
        Layers = new LayerShape[Lags.Length];
        for (int i = 0; i < Layers.Length; i++)
        {
            Layers[i] = new LayerShape(
                i == 0 ? NetworkInput.Width(outputs.Bands) : Width,
                i == Layers.Length - 1 ? outputs.Width : Width,
                Lags[i],
                i == 0 ? 0 : Layers[i - 1].End);
        }

        (Values, Transposed) = (new float[Layers[^1].End], new float[Layers[^1].End]);
        foreach (LayerShape layer in Layers)
        {
            double deviation = (layer.Offset == 0 ? 1 : 0.5) / Math.Sqrt(2 * layer.Inputs);
            foreach (ref float weight in Values.AsSpan(layer.AllWeights))
            {
                weight = (float)(deviation * random.NextGaussian());
            }

            RefreshTransposed(layer);
        }
    }

    public NetworkOutputs Outputs { get; }

    public LayerShape[] Layers { get; }

    public float[] Values { get; }

    /// <summary>Each matrix of <see cref="Values"/> as [output, input], for the backward pass.</summary>
    public float[] Transposed { get; }

    /// <summary>Changes each weight of one of the last layer's outputs, and its bias, given where it lies.</summary>
    public void ChangeOutput(int output, Func<int, float> change)
    {
        for (int at = Layers[^1].Offset + output; at < Values.Length; at += Outputs.Width)
        {
            Values[at] = change(at);
        }
    }

    public void RefreshTransposed(LayerShape layer)
    {
        Matrix.Transpose(Values.AsSpan(layer.Weights(0)), layer.Outputs, Transposed.AsSpan(layer.Weights(0)));
        Matrix.Transpose(Values.AsSpan(layer.Weights(1)), layer.Outputs, Transposed.AsSpan(layer.Weights(1)));
    }

    /// <summary>The section of a model file. Each output's weights get the scale that fits them into a byte.</summary>
    public ReadOnlyMemory<byte> Quantize()
    {
        SectionWriter section = new SectionWriter().Int(DelaySteps).Float(LeastGain).Int(Layers.Length);
        foreach (LayerShape layer in Layers)
        {
            float[] scales = new float[layer.Outputs];
            sbyte[] weights = new sbyte[2 * layer.Inputs * layer.Outputs];
            for (int output = 0; output < layer.Outputs; output++)
            {
                float[] column = Arrays.Of(
                    2 * layer.Inputs, input => Values[layer.Offset + (input * layer.Outputs) + output]);
                float unit = Math.Max(column.Max(Math.Abs), 1e-9f) / sbyte.MaxValue;
                scales[output] = unit / DenseLayer.InputUnit;
                for (int input = 0; input < column.Length; input++)
                {
                    weights[Accumulators.WeightIndex(2 * layer.Inputs, input, output)] =
                        (sbyte)MathF.Round(column[input] / unit);
                }
            }

            section.Int(layer.Lag)
                .Int(layer.Outputs)
                .Table<float>(scales)
                .Table<float>(Values.AsSpan(layer.Biases))
                .Table<sbyte>(weights);
        }

        return section.Bytes;
    }
}
