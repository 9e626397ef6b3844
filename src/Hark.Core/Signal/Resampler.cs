using System.Numerics;
using System.Runtime.InteropServices;
using Hark.Core.Diagnostics;

namespace Hark.Core.Signal;

/// <summary>
/// Changes the rate of a stream. Output sample <c>k</c> is the band-limited signal at time <c>k / toRate</c>, so
/// nothing shifts, and any chunking gives the same bits. Equal rates pass through untouched. Never allocates after
/// construction. Not thread-safe.
/// </summary>
internal sealed class Resampler
{
    public const int MinRate = 8000;
    public const int MaxRate = 192000;

    private const int BlockSamples = 1024;

    private readonly SincFilter? _filter;
    private readonly float[] _history = [];
    private int _filled;
    private int _zerosToFlush;

    // The next output's taps begin at _history[_start], and its time lies _phase / Up past their middle.
    private int _start;
    private int _phase;

    public Resampler(int fromRate, int toRate)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(fromRate, toRate), MinRate);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Math.Max(fromRate, toRate), MaxRate);
        if (fromRate != toRate)
        {
            _filter = SincFilter.For(fromRate, toRate);
            _history = new float[_filter.Taps + BlockSamples];
            Reset();
        }
    }

    /// <summary>Resamples a whole recording.</summary>
    public static float[] Convert(ReadOnlySpan<float> samples, int fromRate, int toRate)
    {
        var resampler = new Resampler(fromRate, toRate);
        float[] output = new float[(((long)samples.Length * toRate) + fromRate - 1) / fromRate];
        int written = resampler.Process(samples, output, out _);
        resampler.Flush(output.AsSpan(written));
        return output;
    }

    /// <summary>
    /// Works until the input is used up or the output is full, and returns the samples written. Pass the rest of the
    /// input in again.
    /// </summary>
    public int Process(ReadOnlySpan<float> input, Span<float> output, out int consumed)
    {
        using Probe.Scope timed = Probe.Time(Stage.Resampling);
        if (_filter is null)
        {
            consumed = Math.Min(input.Length, output.Length);
            input[..consumed].CopyTo(output);
            return consumed;
        }

        consumed = 0;
        int written = Emit(_filter, output);
        while (written < output.Length && consumed < input.Length)
        {
            Span<float> room = Append(input.Length - consumed);
            input.Slice(consumed, room.Length).CopyTo(room);
            consumed += room.Length;
            written += Emit(_filter, output[written..]);
        }

        return written;
    }

    /// <summary>
    /// Ends the stream and writes what the filter held back. Call it until it returns 0, then <see cref="Reset"/>.
    /// </summary>
    public int Flush(Span<float> output)
    {
        if (_filter is null)
        {
            return 0;
        }

        int written = Emit(_filter, output);
        while (written < output.Length && _zerosToFlush > 0)
        {
            Span<float> room = Append(_zerosToFlush);
            room.Clear();
            _zerosToFlush -= room.Length;
            written += Emit(_filter, output[written..]);
        }

        return written;
    }

    /// <summary>Forgets the stream.</summary>
    public void Reset()
    {
        if (_filter is not null)
        {
            _zerosToFlush = _filter.Taps / 2;
            (_filled, _start, _phase) = (_zerosToFlush - 1, 0, 0);
            _history.AsSpan(0, _filled).Clear();
        }
    }

    private Span<float> Append(int wanted)
    {
        if (_filled == _history.Length)
        {
            _history.AsSpan(_start).CopyTo(_history);
            (_filled, _start) = (_filled - _start, 0);
        }

        Span<float> room = _history.AsSpan(_filled, Math.Min(wanted, _history.Length - _filled));
        _filled += room.Length;
        return room;
    }

    private int Emit(SincFilter filter, Span<float> output)
    {
        (int wholeStep, int phaseStep) = Math.DivRem(filter.Down, filter.Up);
        int written = 0;
        while (written < output.Length && _start + filter.Taps <= _filled)
        {
            output[written++] = Interpolate(filter, _history.AsSpan(_start, filter.Taps), _phase);
            _start += wholeStep;
            _phase += phaseStep;
            if (_phase >= filter.Up)
            {
                _phase -= filter.Up;
                _start++;
            }
        }

        return written;
    }

    private static float Interpolate(SincFilter filter, ReadOnlySpan<float> window, int phase)
    {
        if (filter.Phases == filter.Up)
        {
            return Dot(window, filter.Row(phase));
        }

        (int row, int rest) = Math.DivRem(phase * filter.Phases, filter.Up);
        return float.Lerp(Dot(window, filter.Row(row)), Dot(window, filter.Row(row + 1)), (float)rest / filter.Up);
    }

    // TensorPrimitives.Dot orders its sums by memory alignment, which would let chunking change the last bit.
    private static float Dot(ReadOnlySpan<float> window, ReadOnlySpan<float> taps)
    {
        ReadOnlySpan<Vector<float>> x = MemoryMarshal.Cast<float, Vector<float>>(window);
        ReadOnlySpan<Vector<float>> h = MemoryMarshal.Cast<float, Vector<float>>(taps);
        Vector<float> even = default, odd = default;
        for (int i = 0; i < x.Length; i += 2)
        {
            even += x[i] * h[i];
            odd += x[i + 1] * h[i + 1];
        }

        return Vector.Sum(even + odd);
    }
}
