using System.Buffers.Binary;
using System.Text;

namespace Hark.IO.Audio;

/// <summary>Reads a RIFF, RIFX or RF64 header up to the first sample. It never seeks back, so pipes work.</summary>
internal sealed class WavHeader
{
    /// <summary>"RIFF", a size and "WAVE": enough to tell any audio format from the others.</summary>
    public const int SignatureBytes = 12;

    private const int MaxChunks = 1000;
    private const int Extensible = 0xFFFE;

    private readonly Stream _stream;
    private readonly string _name;
    private readonly bool _bigEndian;

    /// <summary>Reads on from just after <paramref name="signature"/>.</summary>
    public WavHeader(Stream stream, ReadOnlySpan<byte> signature, string name)
    {
        (_stream, _name, _bigEndian) = (stream, name, signature.StartsWith("RIFX"u8));
        long? longDataBytes = null;
        bool hasFormat = false, isOdd = false;
        Span<byte> head = stackalloc byte[8];
        Span<byte> buffer = stackalloc byte[40];
        for (int chunk = 0; chunk < MaxChunks; chunk++)
        {
            ReadChunkHead(head, afterOddChunk: isOdd);
            uint size = UInt32(head[4..]);
            if (head.StartsWith("data"u8))
            {
                DataBytes = hasFormat ? longDataBytes ?? StatedLength(size) : throw Damaged("no format");
                return;
            }

            Span<byte> body = buffer[..(int)Math.Min(size, buffer.Length)];
            Fill(body);
            Skip(size - body.Length);
            isOdd = size % 2 == 1;
            if (head.StartsWith("fmt "u8))
            {
                Format = ReadFormat(body);
                hasFormat = true;
            }
            else if (head.StartsWith("ds64"u8) && body.Length >= 16)
            {
                longDataBytes = BinaryPrimitives.ReadInt64LittleEndian(body[8..]) is > 0 and var bytes ? bytes : null;
            }
        }

        throw Damaged($"more than {MaxChunks} chunks");
    }

    /// <summary>Null when the samples are compressed.</summary>
    public PcmFormat? Format { get; }

    /// <summary>Null when the writer did not know: the samples then run to the end of the stream.</summary>
    public long? DataBytes { get; }

    public static bool Matches(ReadOnlySpan<byte> signature) =>
        signature.Length == SignatureBytes && signature.EndsWith("WAVE"u8) && Begins(signature);

    public static bool Begins(ReadOnlySpan<byte> signature) =>
        signature.StartsWith("RIFF"u8) || signature.StartsWith("RIFX"u8) ||
        signature.StartsWith("RF64"u8) || signature.StartsWith("BW64"u8);

    private static long? StatedLength(uint size) => size switch
    {
        // On a pipe, arecord and SoX claim about 2 GB, and ffmpeg claims 4 GB.
        (>= 0x7FFF_0000 and <= 0x8000_0000) or >= 0xFFFF_0000 => null,

        // A recorder that was killed leaves zero. The tags after a truly empty recording are a mere click.
        0 => null,
        _ => size,
    };

    /// <summary>A byte of padding follows a chunk of odd size, but some writers leave it out.</summary>
    private void ReadChunkHead(Span<byte> head, bool afterOddChunk)
    {
        Fill(head);
        if (afterOddChunk && Encoding.Latin1.GetString(head[..4]) is not ("data" or "fmt " or "LIST" or "fact"))
        {
            head[1..].CopyTo(head);
            Fill(head[^1..]);
        }
    }

    private PcmFormat? ReadFormat(ReadOnlySpan<byte> body)
    {
        if (body.Length < 16 || (UInt16(body) == Extensible && body.Length < 28))
        {
            throw Damaged("a format that is too short");
        }

        // The true tag of an extensible header opens its GUID. Big-endian writers disagree on that field's width.
        int tag = UInt16(body) == Extensible ? UInt16(body[24..]) | UInt16(body[26..]) : UInt16(body);
        (int channels, int frameBytes, int bits) = (UInt16(body[2..]), UInt16(body[12..]), UInt16(body[14..]));

        // Samples may be padded, as 24 bits are in 4 bytes. A frame size that cannot hold them is a writer's slip.
        int width = (bits + 7) / 8;
        if (channels > 0 && frameBytes % channels == 0 && frameBytes / channels is var padded and <= 8)
        {
            width = bits is 8 or 16 ? width : Math.Max(width, padded);
        }

        SampleEncoding? encoding = tag switch
        {
            1 => width == 1 ? SampleEncoding.Unsigned : SampleEncoding.Signed,
            3 => SampleEncoding.Float,
            6 => SampleEncoding.ALaw,
            7 => SampleEncoding.MuLaw,
            _ => null,
        };
        int rate = int.CreateSaturating(UInt32(body[4..]));
        return encoding is { } known ? new PcmFormat(rate, channels, width, known, _bigEndian).Checked(_name) : null;
    }

    private void Fill(Span<byte> bytes)
    {
        if (_stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
        {
            throw new HarkException(_name, "the WAV file is cut off: it ends before its first sample.");
        }
    }

    private void Skip(long count)
    {
        if (_stream.CanSeek && count <= _stream.Length)
        {
            _stream.Position += count;
            return;
        }

        Span<byte> ignored = stackalloc byte[4096];
        for (; count > 0; count -= ignored.Length)
        {
            Fill(ignored[..(int)Math.Min(count, ignored.Length)]);
        }
    }

    private ushort UInt16(ReadOnlySpan<byte> bytes) =>
        _bigEndian ? BinaryPrimitives.ReadUInt16BigEndian(bytes) : BinaryPrimitives.ReadUInt16LittleEndian(bytes);

    private uint UInt32(ReadOnlySpan<byte> bytes) =>
        _bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    private HarkException Damaged(string what) => new(_name, $"the WAV file is damaged: {what} before the samples.");
}
