namespace Hark.Host.Monitoring;

/// <summary>A count that any thread may raise.</summary>
internal sealed class Counter
{
    private long _value;

    public long Value => Interlocked.Read(ref _value);

    public void Raise() => Interlocked.Increment(ref _value);
}

/// <summary>What the service has done since it started. Reloads do not reset it.</summary>
internal sealed class Counters
{
    public Counter Accepted { get; } = new();

    public Counter Rejected { get; } = new();

    public Counter ActionsDone { get; } = new();

    public Counter ActionsFailed { get; } = new();

    public Counter ActionsDropped { get; } = new();

    public Counter Transcripts { get; } = new();

    public Counter Reloads { get; } = new();

    public Counter ReloadsRefused { get; } = new();
}
