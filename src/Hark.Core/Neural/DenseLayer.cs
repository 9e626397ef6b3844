using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Hark.Core.Numerics;
using Hark.Core.Storage;

namespace Hark.Core.Neural;

/// <summary>
/// One layer of the speech network: 8-bit weights over the 16-bit inputs of a step, and of an earlier one if it
/// has a lag.
/// </summary>
internal sealed class DenseLayer
{
    /// <summary>Steps computed together, so that each weight is fetched once for all of them.</summary>
    public const int BatchSteps = 4;

    /// <summary>An input of 1.0, as an integer; and the greatest input.</summary>
    public const int InputUnit = 512, MostInput = DotProducts.MostInput;

    private readonly Table<sbyte> _weights;

    public DenseLayer(SectionReader section, int inputs)
    {
        Inputs = inputs;
        Lag = section.Int(0, SpeechNetwork.MaxLag);
        Outputs = section.Int(Accumulators.Outputs, 2 * SpeechNetwork.MaxWidth);
        Scales = section.Table<float>(Outputs).Span.ToArray();
        Biases = section.Table<float>(Outputs).Span.ToArray();
        _weights = section.Table<sbyte>(Depth * Outputs);
        section.Require(
            inputs <= SpeechNetwork.MaxWidth && Outputs % Accumulators.Outputs == 0
            && Array.TrueForAll([.. Scales, .. Biases], (float x) => Math.Abs(x) < 1e4),
            "a layer is not valid");
    }

    public int Inputs { get; }

    public int Outputs { get; }

    public int Lag { get; }

    public float[] Scales { get; }

    public float[] Biases { get; }

    private int Depth => Lag > 0 ? 2 * Inputs : Inputs;

    /// <summary>Sets the weighted sums of a batch.</summary>
    /// <param name="inputs">
    /// A row for each of the <see cref="Lag"/> steps before the batch, then the batch's rows.
    /// </param>
    /// <param name="sums">[step, output].</param>
    /// <param name="vectorized">False runs the plain loop, which gives the same bits.</param>
    public void Multiply(ReadOnlySpan<short> inputs, Span<int> sums, bool vectorized)
    {
        inputs = inputs[..((Lag + BatchSteps) * Inputs)];
        sums = sums[..(BatchSteps * Outputs)];
        if (vectorized && DotProducts.IsSupported && Lag == 0)
        {
            MultiplyBytes(inputs, sums);
            return;
        }

        if (vectorized)
        {
            for (int output = 0; output < Outputs; output += Accumulators.Outputs)
            {
                MultiplyBlock(inputs, output, sums);
            }

            return;
        }

        ReadOnlySpan<sbyte> weights = _weights.Span;
        for (int at = 0; at < sums.Length; at++)
        {
            (int step, int output) = Math.DivRem(at, Outputs);
            sums[at] = 0;
            for (int i = 0; i < Depth; i++)
            {
                int input = i < Inputs ? ((Lag + step) * Inputs) + i : ((step - 1) * Inputs) + i;
                sums[at] += inputs[input] * weights[Accumulators.WeightIndex(Depth, i, output)];
            }
        }
    }

    private void MultiplyBlock(ReadOnlySpan<short> inputs, int output, Span<int> sums)
    {
        nint row = Inputs;
        ref sbyte weights = ref Unsafe.Add(ref MemoryMarshal.GetReference(_weights.Span), Depth * output);
        Accumulators a = default, b = default, c = default, d = default;
        for (int firstRow = Lag; firstRow >= 0; firstRow -= Math.Max(Lag, 1))
        {
            ref short x = ref Unsafe.Add(ref MemoryMarshal.GetReference(inputs), firstRow * row);
            for (nint i = 0; i < row;
                i += 2, x = ref Unsafe.Add(ref x, 2), weights = ref Unsafe.Add(ref weights, Accumulators.PairBytes))
            {
                var widened = new Accumulators.Weights(in weights);
                a.Add(in x, widened);
                b.Add(in Unsafe.Add(ref x, row), widened);
                c.Add(in Unsafe.Add(ref x, 2 * row), widened);
                d.Add(in Unsafe.Add(ref x, 3 * row), widened);
            }
        }

        a.Store(ref sums[output]);
        b.Store(ref sums[Outputs + output]);
        c.Store(ref sums[(2 * Outputs) + output]);
        d.Store(ref sums[(3 * Outputs) + output]);
    }

    private void MultiplyBytes(ReadOnlySpan<short> inputs, Span<int> sums)
    {
        const int Width = DotProducts.Width;
        Span<Vector128<sbyte>> bytes = stackalloc Vector128<sbyte>[inputs.Length / Width];
        DotProducts.Split(inputs, bytes);
        ReadOnlySpan<sbyte> all = _weights.Span;
        for (int output = 0, row = Inputs / Width; output < Outputs; output += Width)
        {
            ref sbyte weights = ref Unsafe.AsRef(in all[Accumulators.WeightIndex(Inputs, 0, output)]);
            ref Vector128<sbyte> x = ref MemoryMarshal.GetReference(bytes);
            DotProducts a = default, b = default, c = default, d = default;
            for (int i = 0; i < row; i++, x = ref Unsafe.Add(ref x, 1))
            {
                var zipped = new DotProducts.Weights(in Unsafe.Add(ref weights, i * Width * Accumulators.Outputs));
                a.Add(x, zipped);
                b.Add(Unsafe.Add(ref x, row), zipped);
                c.Add(Unsafe.Add(ref x, 2 * row), zipped);
                d.Add(Unsafe.Add(ref x, 3 * row), zipped);
            }

            a.Store(ref sums[output]);
            b.Store(ref sums[Outputs + output]);
            c.Store(ref sums[(2 * Outputs) + output]);
            d.Store(ref sums[(3 * Outputs) + output]);
        }
    }
}
