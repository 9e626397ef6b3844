using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace Hark.Devices.Tests.Rigs;

/// <summary>Speaks Wyoming as Home Assistant does, with none of the server's code.</summary>
internal sealed class WyomingClient : IDisposable
{
    private readonly TcpClient _client = new() { ReceiveTimeout = (int)Wait.Patience.TotalMilliseconds };

    public WyomingClient(IPEndPoint server)
    {
        _client.Connect(server);
        Stream = _client.GetStream();
    }

    public NetworkStream Stream { get; }

    /// <summary>The data of "transcribe".</summary>
    public object Request { get; set; } = new { language = "en" };

    public void Send(string type, object? data = null, byte[]? payload = null)
    {
        byte[] body = data is null ? [] : JsonSerializer.SerializeToUtf8Bytes(data);
        var header = new { type, version = "1.9.0", data_length = body.Length, payload_length = payload?.Length };
        Stream.Write([.. JsonSerializer.SerializeToUtf8Bytes(header), (byte)'\n', .. body, .. payload ?? []]);
    }

    public void SendAudio(float[] samples, int rate = 16000, int channels = 1, int chunkBytes = 2048)
    {
        Send("transcribe", Request);
        Send("audio-start", new { rate, width = 2, channels, timestamp = (int?)null });
        foreach (byte[] chunk in Sounds.Pcm(samples, rate, channels).Chunk(chunkBytes))
        {
            Send("audio-chunk", new { rate, width = 2, channels }, chunk);
        }
    }

    public string? Transcript()
    {
        Send("audio-stop");
        return Receive("transcript").GetProperty("text").GetString();
    }

    /// <summary>The next event's data. It must be of this type, if one is given.</summary>
    public JsonElement Receive(string? type)
    {
        var line = new StringBuilder();
        for (int next; (next = Stream.ReadByte()) is not ('\n' or -1);)
        {
            line.Append((char)next);
        }

        JsonElement header = JsonElement.Parse(line.ToString());
        Assert.Equal(type ?? header.GetProperty("type").GetString(), header.GetProperty("type").GetString());
        byte[] data = new byte[header.GetProperty("data_length").GetInt32()];
        Stream.ReadExactly(data);
        return JsonElement.Parse(data);
    }

    public void Dispose() => _client.Dispose();
}
