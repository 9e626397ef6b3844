using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Hark.Devices.Capture;

namespace Hark.Devices.Listening;

/// <summary>A capture's audio as 16-bit samples. It owns the capture.</summary>
internal sealed class CaptureStream(AudioCapture capture, AudioRing ring) : Stream
{
    private const int BlockSamples = 2048;
    private static readonly TimeSpan LongestSleep = TimeSpan.FromMilliseconds(200);

    private readonly float[] _block = new float[BlockSamples];
    private readonly byte[] _bytes = new byte[BlockSamples * sizeof(short)];
    private ReadOnlyMemory<byte> _unread;
    private volatile bool _ended;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        while (_unread.IsEmpty && !_ended)
        {
            Span<float> samples = _block.AsSpan(0, ring.Read(_block, LongestSleep, out StreamEvent happened));
            TensorPrimitives.Round<float>(samples, samples);
            TensorPrimitives.ConvertSaturating<float, short>(samples, MemoryMarshal.Cast<byte, short>(_bytes.AsSpan()));
            _unread = _bytes.AsMemory(0, samples.Length * sizeof(short));
            if (happened == StreamEvent.Gap)
            {
                throw new HarkException(null, "some of the microphone's audio was lost.");
            }

            _ended = _ended || happened == StreamEvent.End;
        }

        int count = capture.Failure is { } failure ? throw failure : Math.Min(buffer.Length, _unread.Length);
        _unread.Span[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _ended = true;
            capture.Dispose();
        }

        base.Dispose(disposing);
    }
}
