using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using Hark.Devices.Logging;
using Hark.Host.Monitoring;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.AspNetCore.WebSockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace Hark.Host.Web;

/// <summary>
/// Serves the kiosk page, its socket, the health check and the metrics. Kestrel runs bare, without the generic host,
/// which would cost megabytes and could not move to another port on a reload.
/// </summary>
internal sealed class WebServer : IHttpApplication<HttpContext>, IDisposable
{
    public const int MaxConnections = 64;

    private const int MaxHeaderBytes = 16 << 10;
    private static readonly TimeSpan IdleLimit = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(5);

    private readonly Kiosk _kiosk;
    private readonly Func<HealthReport> _health;
    private readonly KestrelServer _kestrel;
    private readonly WebSocketMiddleware _pipeline;

    public WebServer(IPEndPoint address, Kiosk kiosk, Func<HealthReport> health, ILog log)
    {
        (_kiosk, _health) = (kiosk, health);
        NullLoggerFactory quiet = NullLoggerFactory.Instance;
        var pings = new WebSocketOptions { KeepAliveInterval = PingInterval, KeepAliveTimeout = PingInterval };
        _pipeline = new WebSocketMiddleware(AnswerAsync, Options.Create(pings), quiet);

        var options = new KestrelServerOptions { AddServerHeader = false };
        options.Limits.MaxConcurrentConnections = options.Limits.MaxConcurrentUpgradedConnections = MaxConnections;
        options.Limits.KeepAliveTimeout = options.Limits.RequestHeadersTimeout = IdleLimit;
        options.Limits.MaxRequestBufferSize = options.Limits.MaxRequestHeadersTotalSize = MaxHeaderBytes;
        options.Limits.MaxRequestBodySize = 0;
        ListenOptions? port = null;
        options.Listen(address, listen => (port = listen).Protocols = HttpProtocols.Http1);
        var sockets = new SocketTransportOptions { MaxReadBufferSize = 2 * MaxHeaderBytes };
        _kestrel = new KestrelServer(
            Options.Create(options), new SocketTransportFactory(Options.Create(sockets), quiet), quiet);
        try
        {
            _kestrel.StartAsync(this, CancellationToken.None).GetAwaiter().GetResult();
        }
        catch (Exception e) when (e is IOException or SocketException)
        {
            throw new HarkException(null, $"cannot open the web port {address}: {e.GetBaseException().Message}.");
        }

        log.Info($"kiosk on http://{port!.IPEndPoint}/");
    }

    public HttpContext CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

    public Task ProcessRequestAsync(HttpContext context) => _pipeline.Invoke(context);

    public void DisposeContext(HttpContext context, Exception? exception)
    {
    }

    public void Dispose() => _kestrel.Dispose();

    private static Task SendAsync(HttpContext context, int status, string type, byte[] body)
    {
        context.Response.StatusCode = status;
        context.Response.ContentType = $"{type}; charset=utf-8";
        context.Response.ContentLength = body.Length;
        return context.Response.Body.WriteAsync(body).AsTask();
    }

    private static Task SendFileAsync(HttpContext context, string name, string type)
    {
        using Stream resource = typeof(WebServer).Assembly.GetManifestResourceStream(name)!;
        byte[] body = new byte[resource.Length];
        resource.ReadExactly(body);
        return SendAsync(context, 200, type, body);
    }

    private static Task RefuseAsync(HttpContext context, int status, string reason) =>
        SendAsync(context, status, "text/plain", System.Text.Encoding.UTF8.GetBytes(reason + "\n"));

    private Task AnswerAsync(HttpContext context)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy = "default-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        if (SameSite.Objection(context.Request.Host, context.Request.Headers.Origin) is { } objection)
        {
            return RefuseAsync(context, 403, objection);
        }

        return context.Request.Path.Value switch
        {
            _ when context.Request.Method is not ("GET" or "HEAD") => RefuseAsync(context, 405, "Only GET is served."),
            "/" => SendFileAsync(context, "index.html", "text/html"),
            "/kiosk.css" => SendFileAsync(context, "kiosk.css", "text/css"),
            "/kiosk.js" => SendFileAsync(context, "kiosk.js", "text/javascript"),
            "/socket" when context.WebSockets.IsWebSocketRequest => ConnectAsync(context),
            "/health" or "/healthz" when _health() is var now =>
                SendAsync(context, now.IsHealthy ? 200 : 503, "application/json", now.ToJson()),
            "/metrics" => SendAsync(context, 200, "text/plain; version=0.0.4", _health().ToPrometheus()),
            _ => RefuseAsync(context, 404, "There is no such page. Try /, /health or /metrics."),
        };
    }

    private async Task ConnectAsync(HttpContext context)
    {
        using WebSocket socket = await context.WebSockets.AcceptWebSocketAsync();
        await _kiosk.ServeAsync(socket, context.RequestAborted);
    }
}
