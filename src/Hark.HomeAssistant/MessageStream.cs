using System.Net.WebSockets;

namespace Hark.HomeAssistant;

/// <summary>One WebSocket message as it arrives, so that a large one is never held whole.</summary>
internal sealed class MessageStream(WebSocket socket) : Stream
{
    public const int MaxBytes = 256 << 20;

    private long _bytes;
    private bool _ended;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => _bytes;
        set => throw new NotSupportedException();
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        int count = 0;
        while (count == 0 && !_ended)
        {
            ValueWebSocketReceiveResult read = await socket.ReceiveAsync(buffer, cancellationToken);
            (count, _ended) = read.MessageType == WebSocketMessageType.Close
                ? throw new IOException("it closed the connection")
                : (read.Count, read.EndOfMessage);
        }

        return (_bytes += count) <= MaxBytes
            ? count
            : throw new IOException($"its reply is larger than the limit of {MaxBytes >> 20} MB");
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Flush()
    {
    }
}
