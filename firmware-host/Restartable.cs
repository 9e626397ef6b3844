namespace Hark.Host;

/// <summary>A running piece of the service. A reload restarts it only when what it was made from has changed.</summary>
internal sealed class Restartable<T> : IDisposable
    where T : class, IDisposable
{
    private object? _madeFrom;

    public T? Current { get; private set; }

    /// <summary>Stops the piece unless it was made from <paramref name="settings"/>.</summary>
    public void StopUnless(object? settings)
    {
        if (!Equals(settings, _madeFrom))
        {
            Dispose();
        }
    }

    /// <summary>Has the piece running as <paramref name="settings"/> say, or not at all for null.</summary>
    public void Match(object? settings, Func<T> start)
    {
        StopUnless(settings);
        if (settings is not null && Current is null)
        {
            (Current, _madeFrom) = (start(), settings);
        }
    }

    public void Dispose()
    {
        T? old = Current;
        (Current, _madeFrom) = (null, null);
        old?.Dispose();
    }
}
