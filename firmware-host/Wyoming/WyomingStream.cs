using System.Buffers;
using System.IO.Pipelines;
using System.Text.Json;
using Hark.IO.Text;

namespace Hark.Host.Wyoming;

/// <summary>
/// Wyoming's framing: a line of JSON, then optional JSON data and an optional payload of stated lengths.
/// </summary>
internal sealed class WyomingStream(Stream input, Stream output) : IDisposable
{
    public const int MaxJsonBytes = 64 << 10;
    public const int MaxPayloadBytes = 16 << 20;

    private readonly PipeReader _input = PipeReader.Create(input);

    /// <summary>The next event, or null when the client has gone.</summary>
    public async Task<WyomingEvent?> ReadAsync(CancellationToken cancel)
    {
        try
        {
            if (await ReadHeaderAsync(cancel) is not { } header)
            {
                return null;
            }

            string type = header.GetProperty("type").GetString() ?? throw new JsonException();
            int payloadBytes = Length(header, "payload_length", MaxPayloadBytes);
            var data = new ArrayBufferWriter<byte>();
            await ReadBytesAsync(Length(header, "data_length", MaxJsonBytes), bytes => data.Write(bytes), cancel);
            header.TryGetProperty("data", out JsonElement inline);
            return new(
                type, inline, data.WrittenCount > 0 ? JsonElement.Parse(data.WrittenSpan) : default, payloadBytes);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or KeyNotFoundException)
        {
            throw new HarkException(null, "this is not a Wyoming event, which is a JSON object with a \"type\".");
        }
    }

    /// <summary>Hands over bytes as they come, so that a large payload is never held whole.</summary>
    public async Task ReadBytesAsync(int count, Action<ReadOnlySpan<byte>> take, CancellationToken cancel)
    {
        while (count > 0)
        {
            ReadOnlySequence<byte> buffer = (await _input.ReadAsync(cancel)).Buffer;
            int length = buffer.IsEmpty ? throw new EndOfStreamException() : Math.Min(count, buffer.First.Length);
            take(buffer.FirstSpan[..length]);
            _input.AdvanceTo(buffer.GetPosition(length));
            count -= length;
        }
    }

    public async Task WriteAsync(string type, Action<Utf8JsonWriter> writeData, CancellationToken cancel)
    {
        byte[] data = JsonText.Object(writeData);
        byte[] header = JsonText.Line(json =>
        {
            json.WriteString("type", type);
            json.WriteNumber("data_length", data.Length);
        });
        await output.WriteAsync((byte[])[.. header, .. data], cancel);
    }

    public void Dispose() => _input.Complete();

    private static int Length(JsonElement header, string key, int limit) =>
        !header.TryGetProperty(key, out JsonElement value) || value.ValueKind == JsonValueKind.Null ? 0
        : value.TryGetInt32(out int length) && length >= 0 && length <= limit ? length
        : throw new HarkException(null, $"{key} must be from 0 to the limit of {limit} bytes.");

    private async Task<JsonElement?> ReadHeaderAsync(CancellationToken cancel)
    {
        while (true)
        {
            ReadResult read = await _input.ReadAsync(cancel);
            ReadOnlySequence<byte> buffer = read.Buffer;
            if (buffer.PositionOf((byte)'\n') is { } end)
            {
                JsonElement header = JsonElement.Parse(buffer.Slice(0, end).ToArray());
                _input.AdvanceTo(buffer.GetPosition(1, end));
                return header;
            }

            if (buffer.Length > MaxJsonBytes)
            {
                throw new HarkException(null, $"the header is longer than the limit of {MaxJsonBytes} bytes.");
            }

            if (read.IsCompleted)
            {
                return null;
            }

            _input.AdvanceTo(buffer.Start, buffer.End);
        }
    }
}
