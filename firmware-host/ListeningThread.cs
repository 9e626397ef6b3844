using Hark.Devices.Listening;

namespace Hark.Host;

/// <summary>Runs a <see cref="Listener"/> on a thread of its own.</summary>
internal sealed class ListeningThread : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Listener _listener;
    private readonly Thread _thread;
    private long _turnsAtLastCheck = -1;

    public ListeningThread(Listener listener)
    {
        _listener = listener;
        _thread = new Thread(() => listener.Run(_stop.Token)) { IsBackground = true, Name = "listener" };
        _thread.Start();
    }

    /// <summary>The audio came from a pipe, and it has ended.</summary>
    public bool HasEnded => !_thread.IsAlive;

    /// <summary>Whether the loop has turned since this was last asked.</summary>
    public bool HasMoved() => Interlocked.Exchange(ref _turnsAtLastCheck, _listener.Turns) != _listener.Turns;

    public void Dispose()
    {
        _stop.Cancel();
        _thread.Join();
        _stop.Dispose();
    }
}
