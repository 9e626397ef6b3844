using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Hark.Core.Neural;
using Hark.Core.Numerics;
using static Hark.Training.Neural.FloatNetwork;

namespace Hark.Training.Neural;

/// <summary>Runs a <see cref="FloatNetwork"/> over a sequence and back. One for each thread.</summary>
internal sealed class Backpropagation(FloatNetwork network)
{
    private const int Steps = Sequence.Steps;

    // What each block read, and last what the blocks made; each also normalized, with the factors that did it.
    private readonly float[][] _streams = Rows(network.Blocks.Length + 1, Width);
    private readonly float[][] _normalized = Rows(network.Blocks.Length + 1, Width);
    private readonly float[][] _factors = Rows(network.Blocks.Length + 1, 1);
    private readonly float[][] _expanded = Rows(network.Blocks.Length, 2 * Gates);
    private readonly float[] _gated = new float[Steps * Gates], _outputs = new float[Steps * network.Outputs.Width];
    private readonly float[] _filteredErrors = new float[Steps * Width];
    private readonly Matrix _left = new(), _right = new();
    private float[] _errors = new float[Steps * Width], _earlierErrors = new float[Steps * Width];

    /// <summary>The outputs, [step, output]. Overwrite them with the loss's derivatives.</summary>
    public Span<float> Forward(Sequence sequence)
    {
        _streams[0].AsSpan().Clear();
        Dense(network.First, sequence.Inputs, _streams[0]);
        foreach ((int b, FloatBlock block) in network.Blocks.Index())
        {
            Filter(block, sequence.Ages, _streams[b], _normalized[b], _streams[b + 1]);
            Normalize(_normalized[b], _factors[b]);
            _expanded[b].AsSpan().Clear();
            Dense(block.Expand, _normalized[b], _expanded[b]);
            ResidualBlock.Gate(_expanded[b], Gates, _gated);
            Dense(block.Project, _gated, _streams[b + 1]);
        }

        _streams[^1].CopyTo(_normalized[^1], 0);
        Normalize(_normalized[^1], _factors[^1]);
        _outputs.AsSpan().Clear();
        Dense(network.Last, _normalized[^1], _outputs);
        return _outputs;
    }

    /// <summary>Adds the loss's derivatives by the parameters, from those left in the outputs.</summary>
    public void Backward(Sequence sequence, float[] gradient)
    {
        DenseBack(network.Last, _normalized[^1], _outputs, gradient, _errors);
        NormalizeBack(_normalized[^1], _factors[^1], _errors);
        for (int b = network.Blocks.Length - 1; b >= 0; b--)
        {
            FloatBlock block = network.Blocks[b];
            ResidualBlock.Gate(_expanded[b], Gates, _gated);
            DenseBack(block.Project, _gated, _errors, gradient, _gated);
            GateBack(_expanded[b], _gated);
            DenseBack(block.Expand, _normalized[b], _expanded[b], gradient, _filteredErrors);
            NormalizeBack(_normalized[b], _factors[b], _filteredErrors);
            FilterBack(block, sequence.Ages, _streams[b], gradient.AsSpan(block.Filter));
            (_errors, _earlierErrors) = (_earlierErrors, _errors);
        }

        DenseBack(network.First, sequence.Inputs, _errors, gradient, []);
    }

    private static float[][] Rows(int count, int width) => Arrays.Of(count, _ => new float[Steps * width]);

    private static Span<float> Row(Span<float> rows, int step) => rows.Slice(step * Width, Width);

    // Sets a row to the sum of some of a filter's taps, each times a row that lies so many cells on from the last.
    private static void SumTaps(
        ReadOnlySpan<float> filter, int taps, ref readonly float first, int stride, Span<float> sums)
    {
        for (int at = 0; at < Width; at += 2 * Vector<float>.Count)
        {
            Vector<float> low = default, high = default;
            for (int tap = 0; tap < taps; tap++)
            {
                ref readonly float weights = ref filter[(tap * Width) + at];
                ref float values = ref Unsafe.Add(ref Unsafe.AsRef(in first), (tap * stride) + at);
                low = Vector.MultiplyAddEstimate(Simd.Load(in weights), Simd.Load(in values), low);
                high = Vector.MultiplyAddEstimate(
                    Simd.Load(in weights, Vector<float>.Count), Simd.Load(in values, Vector<float>.Count), high);
            }

            low.StoreUnsafe(ref sums[at]);
            high.StoreUnsafe(ref sums[at], (nuint)Vector<float>.Count);
        }
    }

    private static void Normalize(Span<float> rows, Span<float> factors)
    {
        for (int step = 0; step < Steps; step++)
        {
            factors[step] = ResidualBlock.Normalize(Row(rows, step));
        }
    }

    private static void NormalizeBack(Span<float> normalized, Span<float> factors, Span<float> errors)
    {
        for (int step = 0; step < Steps; step++)
        {
            Span<Vector<float>> values = Simd.Vectors(Row(normalized, step)), slopes = Simd.Vectors(Row(errors, step));
            Vector<float> products = default;
            for (int i = 0; i < values.Length; i++)
            {
                products += values[i] * slopes[i];
            }

            float along = Vector.Sum(products) / Width;
            for (int i = 0; i < values.Length; i++)
            {
                slopes[i] = (slopes[i] - (values[i] * along)) * factors[step];
            }
        }
    }

    // Turns the values and the gates into their errors.
    private static void GateBack(Span<float> expanded, Span<float> gatedErrors)
    {
        for (int step = 0; step < Steps; step++)
        {
            Span<Vector<float>> row = Simd.Vectors(expanded.Slice(step * 2 * Gates, 2 * Gates));
            Span<Vector<float>> errors = Simd.Vectors(gatedErrors.Slice(step * Gates, Gates));
            for (int i = 0; i < errors.Length; i++)
            {
                (Vector<float> value, Vector<float> gate) = (row[i], row[errors.Length + i]);
                Vector<float> passed = errors[i] & Vector.AsVectorSingle(Vector.GreaterThan(gate, Vector<float>.Zero));
                (row[i], row[errors.Length + i]) = (passed * gate, passed * value);
            }
        }
    }

    // Before the start of a scene, the stream is zero.
    private void Filter(FloatBlock block, int[] ages, Span<float> stream, Span<float> filtered, Span<float> shifted)
    {
        Span<float> filter = network.Values.AsSpan(block.Filter);
        for (int step = 0; step < Steps; step++)
        {
            int taps = Math.Min(Taps, (ages[step] / block.Dilation) + 1);
            SumTaps(filter, taps, in stream[step * Width], -block.Dilation * Width, Row(filtered, step));
            if (block.Shift <= ages[step])
            {
                Row(stream, step - block.Shift).CopyTo(Row(shifted, step));
            }
            else
            {
                Row(shifted, step).Clear();
            }
        }
    }

    private void FilterBack(FloatBlock block, int[] ages, Span<float> stream, Span<float> gradient)
    {
        Span<float> filter = network.Values.AsSpan(block.Filter);
        for (int step = 0; step < Steps; step++)
        {
            // A tap that read this step belongs to a later one of the same scene.
            bool Reads(int lag) => step + lag < Steps && ages[step + lag] >= lag;
            int taps = 0;
            for (; taps < Taps && Reads(taps * block.Dilation); taps++)
            {
                TensorPrimitives.MultiplyAddEstimate(
                    Row(_filteredErrors, step + (taps * block.Dilation)), Row(stream, step), Row(gradient, taps),
                    Row(gradient, taps));
            }

            Span<float> earlier = Row(_earlierErrors, step);
            SumTaps(filter, taps, in _filteredErrors[step * Width], block.Dilation * Width, earlier);
            if (Reads(block.Shift))
            {
                TensorPrimitives.Add(earlier, Row(_errors, step + block.Shift), earlier);
            }
        }
    }

    private void Dense(FloatLayer layer, ReadOnlySpan<float> inputs, Span<float> sums)
    {
        _left.SetRows(inputs, layer.Inputs).MultiplyAdd(layer.Forward, sums);
        for (; !sums.IsEmpty; sums = sums[layer.Outputs..])
        {
            TensorPrimitives.Add(sums[..layer.Outputs], network.Values.AsSpan(layer.Biases), sums);
        }
    }

    // The errors of the inputs may overwrite the inputs.
    private void DenseBack(
        FloatLayer layer, ReadOnlySpan<float> inputs, ReadOnlySpan<float> errors, float[] gradient,
        Span<float> inputErrors)
    {
        _left.SetColumns(inputs, layer.Inputs)
            .MultiplyAdd(_right.SetColumns(errors, layer.Outputs), gradient.AsSpan(layer.Weights));
        Span<float> biases = gradient.AsSpan(layer.Biases);
        for (ReadOnlySpan<float> rest = errors; !rest.IsEmpty; rest = rest[layer.Outputs..])
        {
            TensorPrimitives.Add(biases, rest[..layer.Outputs], biases);
        }

        if (!inputErrors.IsEmpty)
        {
            inputErrors.Clear();
            _left.SetRows(errors, layer.Outputs).MultiplyAdd(layer.Backward, inputErrors);
        }
    }
}
