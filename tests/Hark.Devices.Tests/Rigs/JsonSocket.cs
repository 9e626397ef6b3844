using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using System.Threading.Channels;

namespace Hark.Devices.Tests.Rigs;

/// <summary>A WebSocket client that receives JSON. It always reads, as a browser does, and so answers pings.</summary>
internal sealed class JsonSocket : IDisposable
{
    private readonly ClientWebSocket _socket = new() { Options = { Proxy = null } };
    private readonly Channel<JsonElement> _messages = Channel.CreateUnbounded<JsonElement>();

    public JsonSocket(Uri address, string? origin = null)
    {
        if (origin is not null)
        {
            _socket.Options.SetRequestHeader("Origin", origin);
        }

        _socket.ConnectAsync(address, CancellationToken.None).GetAwaiter().GetResult();
        Closed = Task.Run(ReceiveAsync);
    }

    public Task Closed { get; }

    public void Send(string text) =>
        _socket.SendAsync(Encoding.UTF8.GetBytes(text), WebSocketMessageType.Text, true, CancellationToken.None).Wait();

    /// <summary>
    /// Skips to the next message whose member <paramref name="key"/> prints as <paramref name="value"/>.
    /// </summary>
    public JsonElement Next(string key, string value)
    {
        using var patience = new CancellationTokenSource(Wait.Patience);
        return _messages.Reader.ReadAllAsync(patience.Token)
            .FirstAsync(message => message.TryGetProperty(key, out JsonElement found) && found.ToString() == value)
            .AsTask().Result;
    }

    /// <summary>Vanishes, with no goodbye.</summary>
    public void Dispose() => _socket.Dispose();

    private async Task ReceiveAsync()
    {
        while (_socket.State == WebSocketState.Open)
        {
            await using var message = WebSocketStream.CreateReadableMessageStream(_socket);
            _messages.Writer.TryWrite((await JsonDocument.ParseAsync(message)).RootElement);
        }
    }
}
