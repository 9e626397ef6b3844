using System.Device.Gpio;
using Hark.Devices.Capture;
using Iot.Device.Button;

namespace Hark.Devices.Pins;

/// <summary>
/// A push button between a pin and ground. It reports a level once the contacts have stopped bouncing.
/// </summary>
internal sealed class PinButton : IDisposable
{
    /// <summary>Longer than switches bounce, and short because the result waits for it.</summary>
    public static readonly TimeSpan SettleTime = TimeSpan.FromMilliseconds(20);

    private readonly Lock _gate = new();
    private readonly TalkButton _talk;
    private readonly ITimer _timer;
    private GpioButton? _button;
    private volatile bool _latest;
    private bool _reported;

    public PinButton(Board board, int pin, TalkButton talk, TimeProvider time)
    {
        _talk = talk;
        _timer = time.CreateTimer(_ => Settle(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);

        // GpioButton's own debouncing drops presses but not releases, which cuts an utterance in two.
        board.Use(pin, gpio =>
        {
            _button = new GpioButton(pin, gpio: gpio, shouldDispose: false, debounceTime: TimeSpan.Zero);
            _button.ButtonDown += (_, _) => Bounce(pressed: true);
            _button.ButtonUp += (_, _) => Bounce(pressed: false);
            _latest = gpio.Read(pin) == PinValue.Low;
        });
        Settle();
    }

    public void Dispose()
    {
        _button?.Dispose();
        _timer.Dispose();
        _talk.Abandon(this);
    }

    private void Bounce(bool pressed)
    {
        _latest = pressed;
        _timer.Change(SettleTime, Timeout.InfiniteTimeSpan);
    }

    private void Settle()
    {
        lock (_gate)
        {
            if (_latest != _reported)
            {
                _talk.Set(this, _reported = !_reported);
            }
        }
    }
}
