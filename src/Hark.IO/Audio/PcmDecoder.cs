using System.Numerics;
using System.Runtime.InteropServices;

namespace Hark.IO.Audio;

/// <summary>
/// Turns bytes into mono samples on the 16-bit scale of ±32768. The bytes may be cut anywhere, even inside a sample,
/// and the result is the same. Never allocates after construction. Not thread-safe.
/// </summary>
/// <param name="format">How the samples lie in the bytes.</param>
/// <param name="channel">The one channel to take, or null to follow the speech.</param>
internal sealed class PcmDecoder(PcmFormat format, int? channel = null)
{
    // Float files may pass full scale, or hold 16-bit values unscaled. This only keeps their squares finite.
    private const double Ceiling = 1 << 30;

    private const int BlockSamples = 1024;

    private readonly byte[] _partial = new byte[format.FrameBytes];
    private readonly ChannelPicker? _picker =
        format.Channels > 1 && channel is null ? new(format.Channels, format.SampleRate) : null;

    private int _partialBytes;

    public PcmFormat Format => format;

    /// <summary>
    /// Works until the bytes are used up or <paramref name="samples"/> is full, and returns the samples written. Pass
    /// the rest of the bytes in again.
    /// </summary>
    public int Decode(ReadOnlySpan<byte> bytes, Span<float> samples, out int consumed)
    {
        int frameBytes = _partial.Length;
        int written = 0;
        consumed = 0;
        while (written < samples.Length && consumed < bytes.Length)
        {
            ReadOnlySpan<byte> rest = bytes[consumed..];
            if (_partialBytes == 0 && rest.Length >= frameBytes)
            {
                int frames = Math.Min(rest.Length / frameBytes, samples.Length - written);
                DecodeFrames(rest, samples.Slice(written, frames));
                consumed += frames * frameBytes;
                written += frames;
                continue;
            }

            int taken = Math.Min(rest.Length, frameBytes - _partialBytes);
            rest[..taken].CopyTo(_partial.AsSpan(_partialBytes));
            consumed += taken;
            _partialBytes = (_partialBytes + taken) % frameBytes;
            if (_partialBytes == 0)
            {
                DecodeFrames(_partial, samples.Slice(written++, 1));
            }
        }

        return written;
    }

    private void DecodeFrames(ReadOnlySpan<byte> bytes, Span<float> mono)
    {
        if (format.Channels == 1)
        {
            DecodeSamples(bytes, mono);
            return;
        }

        if (_picker is null)
        {
            int width = format.SampleBytes, first = channel!.Value * width;
            for (int i = 0; i < mono.Length; i++)
            {
                mono[i] = Sample(bytes.Slice(first + (i * format.FrameBytes), width));
            }

            return;
        }

        Span<float> block = stackalloc float[BlockSamples];
        for (int done = 0, frames; done < mono.Length; done += frames)
        {
            frames = Math.Min(mono.Length - done, BlockSamples / format.Channels);
            DecodeSamples(bytes[(done * format.FrameBytes)..], block[..(frames * format.Channels)]);
            _picker.Pick(block, mono.Slice(done, frames));
        }
    }

    private void DecodeSamples(ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        int width = format.SampleBytes;
        int done = format is { Encoding: SampleEncoding.Signed, SampleBytes: 2, BigEndian: false }
            ? Widen(bytes[..(samples.Length * width)], samples)
            : 0;
        for (int i = done; i < samples.Length; i++)
        {
            samples[i] = Sample(bytes.Slice(i * width, width));
        }
    }

    /// <summary>Converts the whole vectors of 16-bit samples, and returns how many samples that was.</summary>
    private static int Widen(ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        ReadOnlySpan<Vector<short>> source = MemoryMarshal.Cast<byte, Vector<short>>(bytes);
        Span<Vector<float>> target = MemoryMarshal.Cast<float, Vector<float>>(samples);
        for (int i = 0; i < source.Length; i++)
        {
            Vector.Widen(source[i], out Vector<int> low, out Vector<int> high);
            target[2 * i] = Vector.ConvertToSingle(low);
            target[(2 * i) + 1] = Vector.ConvertToSingle(high);
        }

        return source.Length * Vector<short>.Count;
    }

    private float Sample(ReadOnlySpan<byte> bytes)
    {
        // With the top bit of the sample at the top of a long, one scale serves every width.
        long bits = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            bits = (bits >>> 8) | ((long)bytes[format.BigEndian ? bytes.Length - 1 - i : i] << 56);
        }

        bits <<= 8 * format.PaddingBytes;
        return format.Encoding switch
        {
            SampleEncoding.Signed => (int)(bits >> 32) / 65536f,
            SampleEncoding.Unsigned => (int)((bits ^ long.MinValue) >> 32) / 65536f,
            SampleEncoding.MuLaw => MuLaw(bytes[0]),
            SampleEncoding.ALaw => ALaw(bytes[0]),
            _ when bytes.Length == 4 => Scale(BitConverter.Int32BitsToSingle((int)(bits >> 32))),
            _ => Scale(BitConverter.Int64BitsToDouble(bits)),
        };
    }

    private static float Scale(double value) =>
        double.IsFinite(value) ? (float)Math.Clamp(value * 32768, -Ceiling, Ceiling) : 0;

    // ITU-T G.711: a sign, three bits of exponent and four of mantissa, with some bits inverted on the line.
    private static int MuLaw(byte code)
    {
        int bits = ~code;
        int magnitude = ((((bits & 15) << 3) + 132) << ((bits >> 4) & 7)) - 132;
        return code < 128 ? -magnitude : magnitude;
    }

    private static int ALaw(byte code)
    {
        int bits = code ^ 0x55;
        int exponent = (bits >> 4) & 7;
        int mantissa = ((bits & 15) << 4) + 8;
        int magnitude = exponent == 0 ? mantissa : (mantissa + 256) << (exponent - 1);
        return code < 128 ? -magnitude : magnitude;
    }
}
