using System.Net.WebSockets;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Hark.IO.Text;

namespace Hark.HomeAssistant;

/// <summary>
/// A connection to Home Assistant's WebSocket API, for one request at a time. Whatever goes wrong is a
/// <see cref="HarkException"/> that says so in the user's terms.
/// </summary>
internal sealed class ApiConnection(Login login) : IDisposable
{
    private const string TokenAdvice =
        "Make a long-lived access token in an administrator's profile, under Security.";

    private static readonly TimeSpan LoginTime = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan ReplyTime = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan PingTime = TimeSpan.FromSeconds(20);

    // The token goes to the address that the user gave, and to no proxy or redirection.
    private readonly HttpMessageInvoker _http =
        new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false });

    private readonly ClientWebSocket _socket =
        new() { Options = { KeepAliveInterval = PingTime, KeepAliveTimeout = PingTime } };

    private int _lastId;

    /// <summary>Whether the token is at fault, so that trying again soon is of no use.</summary>
    public bool WasRefused { get; private set; }

    /// <summary>Set by every event that arrives.</summary>
    public bool HasNews { get; set; }

    public Task OpenAsync(CancellationToken cancel) => GuardAsync(LogInAsync, LoginTime, cancel);

    /// <summary>The result of a request that every Home Assistant answers.</summary>
    public async Task<T> AskAsync<T>(
        string type, JsonTypeInfo<Reply<T>> form, CancellationToken cancel, Action<Utf8JsonWriter>? more = null)
    {
        Reply<T> reply = await RequestAsync(type, form, more, cancel);
        WasRefused = CodeOf(reply) == "unauthorized";
        return reply is { Success: true, Result: { } result } ? result : throw Failure(type, reply);
    }

    /// <summary>The same for a request that an older Home Assistant lacks; it then gives the default.</summary>
    public async Task<T?> AskIfKnownAsync<T>(
        string type, JsonTypeInfo<Reply<T>> form, CancellationToken cancel, Action<Utf8JsonWriter>? more = null)
    {
        Reply<T> reply = await RequestAsync(type, form, more, cancel);
        return reply.Success is true || CodeOf(reply) is "unknown_command" or "unauthorized"
            ? reply.Result
            : throw Failure(type, reply);
    }

    /// <summary>Waits for an event. False if none came in time, after which the connection is of no more use.</summary>
    public async Task<bool> AwaitNewsAsync(TimeSpan time, CancellationToken cancel)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(time);
        try
        {
            while (!HasNews)
            {
                await GuardAsync(
                    token => ReceiveAsync(Replies.Default.Anything, token), Timeout.InfiniteTimeSpan, patience.Token);
            }
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            return false;
        }

        return true;
    }

    public void Dispose()
    {
        _socket.Dispose();
        _http.Dispose();
    }

    private static string? CodeOf<T>(Reply<T> reply) => reply.Error?.Code.ToString();

    private HarkException Failure<T>(string type, Reply<T> reply) => new(null, CodeOf(reply) == "unauthorized"
        ? $"{login} refused the token for {type}: it is not an administrator's. {TokenAdvice}"
        : $"{login} did not answer {type}: {reply.Error?.Message?.Replace(login.Token, "…") ?? "no result"}");

    private async Task<bool> LogInAsync(CancellationToken cancel)
    {
        await _socket.ConnectAsync(login.Address, _http, cancel);
        if ((await ReceiveAsync(Replies.Default.Anything, cancel)).Type != "auth_required")
        {
            throw new JsonException();
        }

        await SendAsync("auth", json => json.WriteString("access_token", login.Token), cancel);
        WasRefused = (await ReceiveAsync(Replies.Default.Anything, cancel)).Type != "auth_ok";
        return WasRefused ? throw new HarkException(null, $"{login} refused the token. {TokenAdvice}") : true;
    }

    private Task<Reply<T>> RequestAsync<T>(
        string type, JsonTypeInfo<Reply<T>> form, Action<Utf8JsonWriter>? more, CancellationToken cancel)
    {
        int id = ++_lastId;
        return GuardAsync(ExchangeAsync, ReplyTime, cancel);

        async Task<Reply<T>> ExchangeAsync(CancellationToken patience)
        {
            await SendAsync(type, WriteMembers, patience);
            while (true)
            {
                if (await ReceiveAsync(form, patience) is { Type: "result" } reply && reply.Id == id)
                {
                    return reply;
                }
            }
        }

        void WriteMembers(Utf8JsonWriter json)
        {
            json.WriteNumber("id", id);
            more?.Invoke(json);
        }
    }

    private ValueTask SendAsync(string type, Action<Utf8JsonWriter> more, CancellationToken cancel)
    {
        byte[] message = JsonText.Object(json =>
        {
            json.WriteString("type", type);
            more(json);
        });
        return _socket.SendAsync(message.AsMemory(), WebSocketMessageType.Text, endOfMessage: true, cancel);
    }

    private async Task<Reply<T>> ReceiveAsync<T>(JsonTypeInfo<Reply<T>> form, CancellationToken cancel)
    {
        using var message = new MessageStream(_socket);
        Reply<T> reply = await JsonSerializer.DeserializeAsync(message, form, cancel) ?? throw new JsonException();
        HasNews |= reply.Type == "event";
        return reply;
    }

    private async Task<T> GuardAsync<T>(Func<CancellationToken, Task<T>> step, TimeSpan time, CancellationToken cancel)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(time);
        try
        {
            return await step(patience.Token);
        }
        catch (Exception e) when (e is WebSocketException or IOException or JsonException or OperationCanceledException)
        {
            cancel.ThrowIfCancellationRequested();
            string cause = e is JsonException ? "what answers there does not speak its WebSocket API"
                : patience.IsCancellationRequested ? $"it did not answer within {time.TotalSeconds} s"
                : e.GetBaseException().Message.TrimEnd('.');
            throw new HarkException(null, $"cannot reach {login}: {cause}.");
        }
    }
}
