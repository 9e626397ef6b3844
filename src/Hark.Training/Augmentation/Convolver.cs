using System.Numerics;
using System.Runtime.InteropServices;
using Hark.Core.Numerics;

namespace Hark.Training.Augmentation;

/// <summary>
/// Convolves sound with a room's impulse response, by overlap and add. Each vector lane transforms two blocks, as the
/// real and the imaginary part of one signal. The spectrum stays in bit-reversed order, which a product does not mind.
/// One for each thread.
/// </summary>
internal sealed class Convolver
{
    /// <summary>The samples of a response that count: half a second at 16 kHz.</summary>
    public const int Taps = 8192;

    private const int Size = 2 * Taps;

    // The twiddle factors of the stage whose butterflies reach n apart lie from n to 2n.
    private static readonly Vector2[] Twiddles = Arrays.Of(Size, at =>
    {
        int half = 1 << BitOperations.Log2((uint)at);
        (double sin, double cos) = double.SinCosPi((half - at) / (double)half);
        return new Vector2((float)cos, (float)sin);
    });

    private readonly Lanes[] _blocks = new Lanes[Size];

    private static int Blocks => 2 * Vector<float>.Count;

    /// <summary>A response in the form that <see cref="Apply"/> takes.</summary>
    public Vector2[] Spectrum(ReadOnlySpan<float> response)
    {
        Scatter(response[..Math.Min(response.Length, Taps)]);
        Forward(_blocks);
        return Array.ConvertAll(_blocks, bin => new Vector2(bin.Real[0], bin.Imaginary[0]) / Size);
    }

    /// <summary>Convolves in place. What would ring on after the end is lost.</summary>
    public void Apply(Vector2[] spectrum, Span<float> samples)
    {
        // From the end backwards, so that no stretch's echo is added to samples that are still to be read.
        int stretch = Blocks * Taps;
        for (int start = (samples.Length - 1) / stretch * stretch; start >= 0; start -= stretch)
        {
            Span<float> rest = samples[start..], read = rest[..Math.Min(stretch, rest.Length)];
            Scatter(read);
            Forward(_blocks);
            for (int bin = 0; bin < Size; bin++)
            {
                _blocks[bin] = _blocks[bin].Times(spectrum[bin].X, spectrum[bin].Y);
            }

            Inverse(_blocks);
            read.Clear();
            Gather(rest);
        }
    }

    // The upper half is a loop, because a method must not end by calling itself: see .ci/self-jumps.
    private static void Forward(Span<Lanes> x)
    {
        for (int half = x.Length / 2; ; half /= 2)
        {
            Span<Lanes> low = x[..half], high = x[half..];
            ReadOnlySpan<Vector2> twiddles = Twiddles.AsSpan(half, half);
            for (int i = 0; i < low.Length; i++)
            {
                (Lanes a, Lanes b) = (low[i], high[i]);
                (low[i], high[i]) = (a + b, (a - b).Times(twiddles[i].X, twiddles[i].Y));
            }

            if (half == 2)
            {
                Pairs(x);
                return;
            }

            Forward(low);
            x = high;
        }
    }

    private static void Inverse(Span<Lanes> x)
    {
        int half = x.Length / 2;
        Span<Lanes> low = x[..half], high = x[half..];
        if (half == 2)
        {
            Pairs(x);
        }
        else
        {
            Inverse(low);
            Inverse(high);
        }

        ReadOnlySpan<Vector2> twiddles = Twiddles.AsSpan(half, half);
        for (int i = 0; i < low.Length; i++)
        {
            (Lanes a, Lanes b) = (low[i], high[i].Times(twiddles[i].X, -twiddles[i].Y));
            (low[i], high[i]) = (a + b, a - b);
        }
    }

    private static void Pairs(Span<Lanes> x) =>
        (x[0], x[1], x[2], x[3]) = (x[0] + x[1], x[0] - x[1], x[2] + x[3], x[2] - x[3]);

    private void Scatter(ReadOnlySpan<float> samples)
    {
        Span<float> cells = MemoryMarshal.Cast<Lanes, float>(_blocks.AsSpan());
        cells.Clear();
        for (int i = 0; i < Taps; i++)
        {
            for (int at = i, cell = i * Blocks; at < samples.Length; at += Taps, cell++)
            {
                cells[cell] = samples[at];
            }
        }
    }

    private void Gather(Span<float> samples)
    {
        ReadOnlySpan<float> cells = MemoryMarshal.Cast<Lanes, float>(_blocks.AsSpan());
        for (int i = 0; i < Size; i++)
        {
            for (int at = i, block = 0; at < samples.Length && block < Blocks; at += Taps, block++)
            {
                samples[at] += cells[(i * Blocks) + block];
            }
        }
    }

    private readonly record struct Lanes(Vector<float> Real, Vector<float> Imaginary)
    {
        public static Lanes operator +(Lanes a, Lanes b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

        public static Lanes operator -(Lanes a, Lanes b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

        public Lanes Times(float real, float imaginary) =>
            new((Real * real) - (Imaginary * imaginary), (Real * imaginary) + (Imaginary * real));
    }
}
