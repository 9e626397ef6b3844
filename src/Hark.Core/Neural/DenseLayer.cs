using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hark.Core.Numerics;
using Hark.Core.Storage;

namespace Hark.Core.Neural;

//   i32 lag; i32 outputs, a multiple of 16
//   table f32[outputs], twice   the worth of a unit of each output's sum, then the biases
//   table i8[]                  [16 outputs, this step or the lagged one, pair of inputs, output, 2]; no lag, one step
//
// Invariant: a layer has at most 256 inputs, so a sum is under 2 * 256 * 32767 * 128 < 2^31.

/// <summary>
/// One layer of a <see cref="MaskingNetwork"/>: 8-bit weights over the 16-bit inputs of a step, and of an earlier one
/// if it has a lag.
/// </summary>
internal sealed class DenseLayer
{
    private const int BatchSteps = SpeechNetwork.BatchSteps;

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
            && SpeechNetwork.AreModest(Scales) && SpeechNetwork.AreModest(Biases),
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
}
