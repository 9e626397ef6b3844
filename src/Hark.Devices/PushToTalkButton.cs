using System.Device.Gpio;
using Hark.Devices.Capture;
using Hark.Devices.Pins;

namespace Hark.Devices;

/// <summary>
/// A button that is held while a command is said: on a GPIO pin, or pressed by your code. Audio is kept from 0.3 s
/// before the press. Safe to use from any thread.
/// </summary>
public sealed class PushToTalkButton : IDisposable
{
    private readonly Lock _gate = new();
    private readonly List<AudioRing> _rings = [];
    private readonly TalkButton _talk;
    private readonly Board? _board;
    private readonly PinButton? _pin;

    /// <summary>A button with no pin, for <see cref="Press"/> and <see cref="Release"/>.</summary>
    public PushToTalkButton() => _talk = new TalkButton(Mark);

    /// <summary>A switch between a pin and ground. The pin is pulled up, and the switch is debounced.</summary>
    /// <param name="pin">Its GPIO (BCM) number.</param>
    /// <param name="controller">The pins, which stay yours to dispose; null for those of the board's header.</param>
    /// <exception cref="HarkException">The pin cannot be used. The message says why.</exception>
    public PushToTalkButton(int pin, GpioController? controller = null)
        : this()
    {
        _board = controller is null ? new Board() : Board.Borrow(controller);
        try
        {
            _pin = new PinButton(_board, pin, _talk, TimeProvider.System);
        }
        catch
        {
            _board.Dispose();
            throw;
        }
    }

    /// <summary>Whether the pin's switch or your code holds it down.</summary>
    public bool IsPressed { get; private set; }

    /// <summary>Holds the button down.</summary>
    public void Press() => _talk.Set(this, pressed: true);

    /// <summary>Lets it go, which ends the utterance.</summary>
    public void Release() => _talk.Set(this, pressed: false);

    /// <summary>Frees the pin. An utterance that was under way is dropped.</summary>
    public void Dispose()
    {
        _pin?.Dispose();
        _board?.Dispose();
        _talk.Abandon(this);
    }

    /// <summary>Marks presses in a ring, until the result is disposed.</summary>
    internal IDisposable Connect(AudioRing ring)
    {
        lock (_gate)
        {
            _rings.Add(ring);
            if (IsPressed)
            {
                ring.Mark(StreamEvent.Press);
            }
        }

        return new Connection(this, ring);
    }

    private void Mark(StreamEvent happened)
    {
        lock (_gate)
        {
            IsPressed = happened == StreamEvent.Press;
            _rings.ForEach(ring => ring.Mark(happened));
        }
    }

    private sealed class Connection(PushToTalkButton button, AudioRing ring) : IDisposable
    {
        public void Dispose()
        {
            lock (button._gate)
            {
                button._rings.Remove(ring);
            }
        }
    }
}
