namespace Hark.Devices.Capture;

/// <summary>Joins a pin, a key and any number of pages into one button, which is down while any holds it.</summary>
internal sealed class TalkButton(Action<StreamEvent> mark)
{
    private readonly Lock _gate = new();
    private readonly HashSet<object> _holders = [];

    public void Set(object holder, bool pressed) => Change(holder, pressed ? StreamEvent.Press : StreamEvent.Release);

    /// <summary>Lets go for a holder that vanished: half a sentence must not be taken for a command.</summary>
    public void Abandon(object holder) => Change(holder, StreamEvent.Cancel);

    private void Change(object holder, StreamEvent happened)
    {
        lock (_gate)
        {
            bool wasDown = _holders.Count > 0;
            _ = happened == StreamEvent.Press ? _holders.Add(holder) : _holders.Remove(holder);
            if (wasDown != (_holders.Count > 0))
            {
                mark(happened);
            }
        }
    }
}
