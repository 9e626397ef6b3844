using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hark.Core.Signal;

/// <summary>
/// Power spectra of real signals, one signal in each vector lane. Working across frames rather than within one
/// keeps every lane busy with no shuffles. Not thread-safe.
/// </summary>
internal sealed class Fft
{
    // A real signal of N samples is transformed as N/2 complex points: even samples real, odd samples imaginary.
    private readonly Point[] _points;
    private readonly (float Cos, float Sin)[] _twiddles;
    private readonly int[] _reversed;

    public Fft(int size)
    {
        _points = new Point[size / 2];
        _twiddles = new (float, float)[size];
        _reversed = new int[size / 2];
        for (int i = 0; i < size; i++)
        {
            (double sin, double cos) = double.SinCosPi(-2.0 * i / size);
            _twiddles[i] = ((float)cos, (float)sin);
        }

        for (int i = 1; i < _reversed.Length; i++)
        {
            _reversed[i] = (_reversed[i / 2] / 2) + (i % 2 * size / 4);
        }
    }

    /// <summary>The samples, to be filled whole before each <see cref="Power"/>, which overwrites them.</summary>
    public Span<Vector<float>> Samples => MemoryMarshal.Cast<Point, Vector<float>>(_points.AsSpan());

    /// <summary>Sets bins 0 to N/2 to |X[k]|².</summary>
    public void Power(Span<Vector<float>> bins)
    {
        int span = _points.Length;
        for (; span >= 4; span /= 4)
        {
            Radix4(span);
        }

        for (int i = 0; span == 2 && i < _points.Length; i += 2)
        {
            (_points[i], _points[i + 1]) = (_points[i] + _points[i + 1], _points[i] - _points[i + 1]);
        }

        Untangle(bins);
    }

    // Two decimation-in-frequency stages at once, over every run of `span` points. Results end in bit-reversed order.
    private void Radix4(int span)
    {
        int quarter = span / 4, stride = _twiddles.Length / span;
        ref Point first = ref _points[0];
        for (int j = 0; j < quarter; j++)
        {
            Point w1 = new(_twiddles[j * stride]);
            Point w2 = new(_twiddles[2 * j * stride]);
            Point w3 = new(_twiddles[3 * j * stride]);
            for (int i = j; i < _points.Length; i += span)
            {
                ref Point a = ref Unsafe.Add(ref first, i), b = ref Unsafe.Add(ref a, quarter);
                ref Point c = ref Unsafe.Add(ref b, quarter), d = ref Unsafe.Add(ref c, quarter);
                Point sum = a + c, difference = a - c, oddSum = b + d;
                Point turned = new(b.Im - d.Im, d.Re - b.Re);
                a = sum + oddSum;
                b = (sum - oddSum) * w2;
                c = (difference + turned) * w1;
                d = (difference - turned) * w3;
            }
        }
    }

    // Separates the spectra of the even and the odd samples, and joins them into bins k and N/2 - k.
    private void Untangle(Span<Vector<float>> bins)
    {
        int half = _points.Length;
        for (int k = 0; k <= half / 2; k++)
        {
            Point a = _points[_reversed[k]], b = _points[_reversed[(half - k) & (half - 1)]];
            Point even = new(a.Re + b.Re, a.Im - b.Im);
            Point odd = new Point(a.Im + b.Im, b.Re - a.Re) * new Point(_twiddles[k]);
            bins[k] = (even + odd).Norm * 0.25f;
            bins[half - k] = (even - odd).Norm * 0.25f;
        }
    }

    private readonly record struct Point(Vector<float> Re, Vector<float> Im)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Point((float Cos, float Sin) angle)
            : this(new Vector<float>(angle.Cos), new Vector<float>(angle.Sin))
        {
        }

        public Vector<float> Norm
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => Vector.MultiplyAddEstimate(Re, Re, Im * Im);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Point operator +(Point a, Point b) => new(a.Re + b.Re, a.Im + b.Im);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Point operator -(Point a, Point b) => new(a.Re - b.Re, a.Im - b.Im);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Point operator *(Point a, Point b) =>
            new((a.Re * b.Re) - (a.Im * b.Im), Vector.MultiplyAddEstimate(a.Re, b.Im, a.Im * b.Re));
    }
}
