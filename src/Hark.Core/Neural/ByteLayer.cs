using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Hark.Core.Numerics;
using Hark.Core.Storage;

namespace Hark.Core.Neural;

//   i32 outputs, a multiple of 16
//   table f32[outputs], twice   the worth of a unit of each output's weights, then the biases
//   table i8[]                  the weights, as ByteProducts lays them out; none is -128

/// <summary>
/// A dense layer of 8-bit weights. Each step's inputs are scaled to fill 8 bits too, since a processor multiplies more
/// bytes at once than anything else. Immutable.
/// </summary>
internal sealed class ByteLayer
{
    private const int Steps = SpeechNetwork.BatchSteps;

    private readonly Table<float> _scales, _biases;
    private readonly Table<sbyte> _weights;

    public ByteLayer(SectionReader section, int inputs)
    {
        (Inputs, Outputs) = (inputs, section.Int(ByteProducts.Tile, 2 * SpeechNetwork.MaxWidth));
        (_scales, _biases) = (section.Table<float>(Outputs), section.Table<float>(Outputs));
        _weights = section.Table<sbyte>(Inputs * Outputs);
        section.Require(
            inputs <= SpeechNetwork.MaxWidth && (inputs | Outputs) % ByteProducts.Tile == 0
            && SpeechNetwork.AreModest(_scales.Span) && SpeechNetwork.AreModest(_biases.Span)
            && !_weights.Span.Contains(sbyte.MinValue),
            "a layer is not valid");
    }

    public int Inputs { get; }

    public int Outputs { get; }

    /// <summary>Gives the outputs of a batch, [step, output], valid until the scratch is used again.</summary>
    public Span<float> Apply(Span<float> inputs, Scratch scratch)
    {
        Span<sbyte> bytes = scratch.Bytes.AsSpan(0, Steps * Inputs);
        Span<float> units = stackalloc float[Steps];
        for (int step = 0; step < Steps; step++)
        {
            units[step] = Quantize(Simd.Vectors(inputs.Slice(step * Inputs, Inputs)), bytes[(step * Inputs)..]);
        }

        Span<int> sums = scratch.Sums.AsSpan(0, Steps * Outputs);
        ByteProducts.Multiply(bytes, _weights.Span, sums, scratch.IsVectorized);
        ReadOnlySpan<Vector<float>> scales = MemoryMarshal.Cast<float, Vector<float>>(_scales.Span);
        ReadOnlySpan<Vector<float>> biases = MemoryMarshal.Cast<float, Vector<float>>(_biases.Span)[..scales.Length];
        for (int step = 0; step < Steps; step++)
        {
            Span<Vector<int>> row = MemoryMarshal.Cast<int, Vector<int>>(sums[(step * Outputs)..])[..scales.Length];
            var unit = new Vector<float>(units[step]);
            for (int i = 0; i < row.Length; i++)
            {
                row[i] = Vector.AsVectorInt32((Vector.ConvertToSingle(row[i]) * (scales[i] * unit)) + biases[i]);
            }
        }

        return MemoryMarshal.Cast<int, float>(sums);
    }

    // Gives the worth of a unit.
    private static float Quantize(Span<Vector<float>> values, Span<sbyte> bytes)
    {
        float unit = Math.Max(Simd.Peak(values), 1e-6f) / sbyte.MaxValue;
        var scale = new Vector<float>(1 / unit);
        Span<Vector128<sbyte>> sixteens = MemoryMarshal.Cast<sbyte, Vector128<sbyte>>(bytes);
        for (int i = 0, count = values.Length * Vector<float>.Count / ByteProducts.Tile; i < count; i++)
        {
            sixteens[i] = Vector<float>.Count == 8
                ? Narrow(Round(values[2 * i] * scale).AsVector256(), Round(values[(2 * i) + 1] * scale).AsVector256())
                : Vector128.Narrow(Narrow(values, 4 * i, scale), Narrow(values, (4 * i) + 2, scale));
        }

        return unit;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Round(Vector<float> values) => Vector.ConvertToInt32Native(Vector.Round(values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<short> Narrow(Span<Vector<float>> values, int first, Vector<float> scale) =>
        Vector128.Narrow(Round(values[first] * scale).AsVector128(), Round(values[first + 1] * scale).AsVector128());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<sbyte> Narrow(Vector256<int> low, Vector256<int> high) => Sse2.PackSignedSaturate(
        Sse2.PackSignedSaturate(low.GetLower(), low.GetUpper()),
        Sse2.PackSignedSaturate(high.GetLower(), high.GetUpper()));

    /// <summary>One thread's room to work in. Without vectors, a plain loop gives the same bits.</summary>
    internal sealed record Scratch(bool IsVectorized)
    {
        public sbyte[] Bytes { get; } = new sbyte[Steps * SpeechNetwork.MaxWidth];

        public int[] Sums { get; } = new int[Steps * 2 * SpeechNetwork.MaxWidth];
    }
}
