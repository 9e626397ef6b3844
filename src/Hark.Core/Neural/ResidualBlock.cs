using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hark.Core.Numerics;
using Hark.Core.Storage;

namespace Hark.Core.Neural;

/// <summary>
/// One block of the speech network. It filters each channel of the stream over time, normalizes the result, takes it
/// through a gated layer, and adds that to the stream as it was <see cref="Shift"/> steps ago, which is how the network
/// looks ahead. Its floating-point sums have one order on every CPU, so they give the same bits. Immutable.
/// </summary>
internal sealed class ResidualBlock
{
    private const int MaxTaps = 16;

    private readonly int _width, _taps, _dilation;
    private readonly Table<float> _filter;

    public ResidualBlock(SectionReader section, int width)
    {
        (_width, _taps, _dilation) = (width, section.Int(1, MaxTaps), section.Int(1, SpeechNetwork.MaxLag));
        Shift = section.Int(0, Reach);
        _filter = section.Table<float>(_taps * width);
        Expand = new ByteLayer(section, width);
        Project = new ByteLayer(section, Expand.Outputs / 2);
        section.Require(Project.Outputs == width && SpeechNetwork.AreModest(_filter.Span), "a block is not valid");
    }

    public int Shift { get; }

    /// <summary>How many steps the filter reaches back.</summary>
    public int Reach => (_taps - 1) * _dilation;

    /// <summary>Gives the values, and then as many gates.</summary>
    public ByteLayer Expand { get; }

    public ByteLayer Project { get; }

    /// <summary>Scales a row to a mean square of one, and gives the factor.</summary>
    public static float Normalize(Span<float> row)
    {
        Vector128<float> even = default, odd = default;
        for (ReadOnlySpan<float> rest = row; !rest.IsEmpty; rest = rest[8..])
        {
            (Vector128<float> low, Vector128<float> high) = (Vector128.Create(rest), Vector128.Create(rest[4..]));
            (even, odd) = (even + (low * low), odd + (high * high));
        }

        even += odd;
        float factor = 1 / MathF.Sqrt(((even[0] + even[1] + even[2] + even[3]) / row.Length) + 1e-4f);
        foreach (ref Vector<float> some in Simd.Vectors(row))
        {
            some *= factor;
        }

        return factor;
    }

    /// <summary>Multiplies the first half of each row by the positive part of its second half.</summary>
    public static void Gate(Span<float> rows, int gates, Span<float> gated)
    {
        for (; !gated.IsEmpty; rows = rows[(2 * gates)..], gated = gated[gates..])
        {
            Span<Vector<float>> row = Simd.Vectors(rows), products = Simd.Vectors(gated[..gates]);
            for (int i = 0; i < products.Length; i++)
            {
                products[i] = row[i] * Vector.MaxNative(row[products.Length + i], Vector<float>.Zero);
            }
        }
    }

    /// <summary>Takes one step of the stream.</summary>
    /// <param name="history">A ring of <see cref="Reach"/> + 1 rows, which starts as zeros.</param>
    /// <param name="step">How many steps went before.</param>
    /// <param name="stream">The step's row, which is replaced by the shifted one.</param>
    /// <param name="filtered">Receives the filter's output, normalized.</param>
    public void Filter(Span<float> history, long step, Span<float> stream, Span<float> filtered)
    {
        int rows = Reach + 1, newest = (int)(step % rows);
        stream.CopyTo(history[(newest * _width)..]);
        history.Slice((newest + rows - Shift) % rows * _width, _width).CopyTo(stream);
        Span<int> starts = stackalloc int[_taps];
        for (int tap = 0, row = newest; tap < _taps; tap++, row += row < _dilation ? rows - _dilation : -_dilation)
        {
            starts[tap] = row * _width;
        }

        for (int at = 0, half = Vector<float>.Count; at < _width; at += 2 * half)
        {
            ref readonly float weights = ref _filter.Span[at], past = ref history[at];
            Vector<float> low = default, high = default;
            foreach (int start in starts)
            {
                low += Simd.Load(in weights) * Simd.Load(in past, start);
                high += Simd.Load(in weights, half) * Simd.Load(in past, start + half);
                weights = ref Unsafe.Add(ref Unsafe.AsRef(in weights), _width);
            }

            low.StoreUnsafe(ref filtered[at]);
            high.StoreUnsafe(ref filtered[at + half]);
        }

        Normalize(filtered);
    }
}
