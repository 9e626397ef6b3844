using System.Net;
using System.Net.Sockets;
using Hark.Devices.Logging;
using Hark.Host.Loading;
using Hark.Host.Monitoring;

namespace Hark.Host.Wyoming;

/// <summary>Accepts Wyoming clients, such as Home Assistant, and keeps each within the limits.</summary>
internal sealed class WyomingServer : IDisposable
{
    public const int MaxClients = 64;

    /// <summary>How long a client may take over its next event.</summary>
    public static readonly TimeSpan DefaultIdleLimit = TimeSpan.FromSeconds(30);

    private static readonly TimeSpan FarewellTime = TimeSpan.FromSeconds(1);

    private readonly TcpListener _listener;
    private readonly Func<Speech> _speech;
    private readonly Counters _counters;
    private readonly ILog _log;
    private readonly CancellationTokenSource _stop = new();
    private int _clients;

    public WyomingServer(IPEndPoint address, Func<Speech> speech, Counters counters, ILog log)
    {
        (_listener, _speech, _counters, _log) = (new TcpListener(address), speech, counters, log);
        try
        {
            _listener.Start();
        }
        catch (SocketException e)
        {
            Dispose();
            throw new HarkException(null, $"cannot open the Wyoming port {address}: {e.Message}.");
        }

        log.Info($"Wyoming server on {Address}");
        _ = AcceptAsync(_stop.Token);
    }

    public IPEndPoint Address => (IPEndPoint)_listener.LocalEndpoint;

    public TimeSpan IdleLimit { get; init; } = DefaultIdleLimit;

    public int Clients => Volatile.Read(ref _clients);

    public void Dispose()
    {
        _stop.Cancel();
        _listener.Dispose();
        _stop.Dispose();
    }

    /// <summary>
    /// Closing with unread input would reset the connection, and the client might never see the reason.
    /// </summary>
    private static async Task RefuseAsync(Socket socket, WyomingStream stream, string reason)
    {
        using var patience = new CancellationTokenSource(FarewellTime);
        await stream.WriteAsync("error", json => json.WriteString("text", reason), patience.Token);
        socket.Shutdown(SocketShutdown.Send);
        byte[] ignored = new byte[4096];
        while (await socket.ReceiveAsync(ignored, patience.Token) > 0)
        {
        }
    }

    private async Task AcceptAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                Socket socket = await _listener.AcceptSocketAsync(stop);
                if (Clients >= MaxClients)
                {
                    socket.Dispose();
                    continue;
                }

                Interlocked.Increment(ref _clients);
                _ = Task.Run(() => ServeAsync(socket, stop), CancellationToken.None);
            }
            catch (Exception e) when (e is SocketException or OperationCanceledException or InvalidOperationException)
            {
                // Out of file handles, say. Waiting keeps that from becoming a busy loop.
                await Task.Delay(FarewellTime, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task ServeAsync(Socket socket, CancellationToken stop)
    {
        try
        {
            using var network = new NetworkStream(socket);
            using var stream = new WyomingStream(network, network);
            try
            {
                await ConverseAsync(stream, stop);
            }
            catch (HarkException e)
            {
                _log.Warning($"Wyoming client {socket.RemoteEndPoint}: {e.Message}");
                await RefuseAsync(socket, stream, e.Message);
            }
        }
        catch (Exception e) when (e is IOException or SocketException or OperationCanceledException)
        {
            // The client vanished or fell silent. Its half utterance is forgotten.
        }
        finally
        {
            socket.Dispose();
            Interlocked.Decrement(ref _clients);
        }
    }

    private async Task ConverseAsync(WyomingStream stream, CancellationToken stop)
    {
        using var session = new WyomingSession(stream, _speech, _counters);
        using var idle = CancellationTokenSource.CreateLinkedTokenSource(stop);
        idle.CancelAfter(IdleLimit);
        while (await stream.ReadAsync(idle.Token) is { } request)
        {
            await session.AnswerAsync(request, idle.Token);
            idle.CancelAfter(IdleLimit);
        }
    }
}
