using Hark.Devices.Capture;

namespace Hark.Devices.Listening;

/// <summary>
/// A key as a talk button. Terminals do not report releases, so one tap presses and the next releases; a key that is
/// held down shows itself by repeating, and is released when the repeats stop.
/// </summary>
internal sealed class KeyButton : IDisposable
{
    // Keyboards begin to repeat within 660 ms, and then repeat at least ten times a second.
    private static readonly TimeSpan FirstRepeat = TimeSpan.FromMilliseconds(700);
    private static readonly TimeSpan NextRepeat = TimeSpan.FromMilliseconds(120);

    private readonly Lock _gate = new();
    private readonly TalkButton _talk;
    private readonly TimeProvider _time;
    private readonly ITimer _timer;
    private long _lastStroke;
    private bool _pressed;

    public KeyButton(TalkButton talk, TimeProvider time)
    {
        (_talk, _time) = (talk, time);
        _timer = time.CreateTimer(_ => Set(false), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public void Stroke()
    {
        lock (_gate)
        {
            if (_pressed && _time.GetElapsedTime(_lastStroke) < FirstRepeat)
            {
                _timer.Change(NextRepeat, Timeout.InfiniteTimeSpan);
            }
            else
            {
                Set(!_pressed);
            }

            _lastStroke = _time.GetTimestamp();
        }
    }

    public void Dispose() => _timer.Dispose();

    private void Set(bool pressed)
    {
        lock (_gate)
        {
            _talk.Set(this, _pressed = pressed);
        }
    }
}
