using System.Collections.Concurrent;
using System.Net;
using System.Net.WebSockets;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Hark.Devices.Tests.Rigs;

/// <summary>Home Assistant's WebSocket API and the Supervisor's discovery, on loopback, with a small home.</summary>
internal sealed class FakeHomeAssistant : IDisposable
{
    public const string Token = "secret-3f9a";

    private readonly WebApplication _server;
    private readonly ConcurrentDictionary<WebSocket, Dictionary<string, int>> _subscriptions = [];
    private readonly Lock _sending = new();

    public FakeHomeAssistant()
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Services.AddRoutingCore();
        _server = builder.Build();
        _server.UseWebSockets();
        _server.Map("/api/websocket", ServeAsync);
        _server.Map("/core/websocket", ServeAsync);
        _server.MapPost("/discovery", async context => Discoveries.Enqueue(
            $"{context.Request.Headers.Authorization} "
            + await new StreamReader(context.Request.Body).ReadToEndAsync()));
        _server.StartAsync().Wait();
    }

    public string Url => _server.Urls.Single();

    public string LampName { get; set; } = "💡 Desk Lamp";

    /// <summary>How many states of 4 KB there are that are not exposed.</summary>
    public int Clutter { get; init; }

    public bool IsAdministrator { get; init; } = true;

    /// <summary>Setting it drops the connections, and refuses new ones.</summary>
    public bool IsDown
    {
        get;
        set
        {
            field = value;
            _subscriptions.Keys.Where(_ => value).ToList().ForEach(socket => socket.Abort());
        }
    }

    public ConcurrentQueue<string> Discoveries { get; } = [];

    public void Fire(string type)
    {
        foreach ((WebSocket socket, Dictionary<string, int> ids) in _subscriptions)
        {
            Send(socket, new { id = ids[type], type = "event", @event = new { event_type = type, data = new { } } });
        }
    }

    public void Dispose()
    {
        IsDown = true;
        _server.DisposeAsync().AsTask().Wait();
    }

    private static async Task<JsonElement> ReceiveAsync(WebSocket socket)
    {
        await using Stream message = WebSocketStream.CreateReadableMessageStream(socket);
        return await JsonSerializer.DeserializeAsync<JsonElement>(message);
    }

    private static object State(string id, object name) =>
        new { entity_id = id, state = "on", attributes = new { friendly_name = name } };

    private async Task ServeAsync(HttpContext context)
    {
        if (IsDown)
        {
            context.Response.StatusCode = StatusCodes.Status502BadGateway;
            return;
        }

        using WebSocket socket = await context.WebSockets.AcceptWebSocketAsync();
        try
        {
            Send(socket, new { type = "auth_required", ha_version = "2026.6.0" });
            bool isKnown = (await ReceiveAsync(socket)).GetProperty("access_token").GetString() == Token;
            Send(socket, new { type = isKnown ? "auth_ok" : "auth_invalid", message = "Invalid access token" });
            _subscriptions[socket] = [];
            for (int last = 0; isKnown;)
            {
                JsonElement request = await ReceiveAsync(socket);
                int id = request.GetProperty("id").GetInt32();
                string type = request.GetProperty("type").GetString()!;
                string? code = id <= last ? "id_reuse"
                    : !IsAdministrator && type.Contains("expose") ? "unauthorized" : null;
                Send(socket, code is null
                    ? new { id, type = "result", success = true, result = Answer(socket, type, request) }
                    : new { id, type = "result", success = false, error = new { code, message = code } });
                last = id;
            }
        }
        finally
        {
            _subscriptions.TryRemove(socket, out _);
        }
    }

    private object? Answer(WebSocket socket, string type, JsonElement request)
    {
        if (type == "subscribe_events")
        {
            string wanted = request.GetProperty("event_type").GetString()!;
            _subscriptions[socket][wanted] = request.GetProperty("id").GetInt32();
            return null;
        }

        var entries = new Dictionary<string, object?>
        {
            ["light.desk"] = new { name = LampName, original_name = "Bulb", aliases = new[] { null, "Reading Light" } },
            ["sensor.porch"] = new { original_name = "Humidity", has_entity_name = true, device_id = "d1" },
            ["switch.by_hand"] = null,
            ["switch.old"] = new { name = "Old Pump", disabled_by = "user" },
            ["switch.hidden"] = new { name = "Safe" },
            ["assist_satellite.one"] = new { name = "Satellite", device_id = "d1" },
        };
        return type switch
        {
            "get_config" => new { language = "en-GB", version = "2026.6.0" },
            "homeassistant/expose_entity/list" => new
            {
                exposed_entities = entries.Keys.SkipLast(1).ToDictionary(
                    id => id, id => new { conversation = id != "switch.hidden" }),
            },
            "get_states" => Enumerable.Range(0, Clutter)
                .Select(i => State($"sensor.s{i}", new[] { new string('x', 4096) }))
                .Concat([State("sensor.porch", "Porch Humidity"), State("switch.by_hand", "电灯")])
                .Append(State("assist_satellite.one", "Satellite")),
            "config/floor_registry/list" => new[] { new { floor_id = "f1", name = "Upstairs", level = 1 } },
            "config/area_registry/list" =>
                new[] { new { area_id = "a1", name = "Office", floor_id = "f1", aliases = new[] { "Study" } } },
            "config/device_registry/list" => new[] { new { id = "d1", area_id = "a1", name = "Porch" } },
            "config/entity_registry/get_entries" => request.GetProperty("entity_ids").EnumerateArray()
                .ToDictionary(id => id.GetString()!, id => entries[id.GetString()!]),
            "conversation/sentences/list" => new { trigger_sentences = new[] { "[it's] party time" } },
            _ => throw new InvalidOperationException(type),
        };
    }

    private void Send(WebSocket socket, object message)
    {
        lock (_sending)
        {
            byte[] bytes = JsonSerializer.SerializeToUtf8Bytes(message);
            socket.SendAsync(bytes, WebSocketMessageType.Text, true, default).Wait();
        }
    }
}
