using System.Collections.Concurrent;
using System.Device.Gpio;

namespace Hark.Devices.Tests.Rigs;

/// <summary>A GPIO chip in memory, under the real <see cref="GpioController"/>. Inputs are pulled up.</summary>
internal sealed class FakePins : GpioDriver
{
    private readonly ConcurrentDictionary<int, PinValue> _levels = new();
    private readonly ConcurrentDictionary<int, PinMode> _modes = new();
    private readonly ConcurrentDictionary<int, PinChangeEventHandler> _callbacks = new();
    private readonly ConcurrentQueue<(int Pin, PinValue Level)> _writes = new();

    protected override int PinCount => 28;

    /// <summary>Every level written to a pin, as in "010".</summary>
    public string History(int pin) =>
        string.Concat(_writes.Where(write => write.Pin == pin).Select(write => (int)write.Level));

    /// <summary>Closes or opens a switch between the pin and ground.</summary>
    public void Switch(int pin, bool closed)
    {
        _levels[pin] = !closed;
        _callbacks[pin](this, new(closed ? PinEventTypes.Falling : PinEventTypes.Rising, pin));
    }

    protected override void OpenPin(int pinNumber) =>
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(pinNumber, PinCount);

    protected override void ClosePin(int pinNumber) => _modes.TryRemove(pinNumber, out _);

    protected override void SetPinMode(int pinNumber, PinMode mode) => _modes[pinNumber] = mode;

    protected override PinMode GetPinMode(int pinNumber) => _modes.GetValueOrDefault(pinNumber);

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

    protected override PinValue Read(int pinNumber) => _levels.GetValueOrDefault(pinNumber, PinValue.High);

    protected override void Write(int pinNumber, PinValue value) => _writes.Enqueue((pinNumber, value));

    protected override WaitForEventResult WaitForEvent(
        int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
        throw new NotSupportedException();

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) =>
        _callbacks[pinNumber] = callback;

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        _callbacks.TryRemove(pinNumber, out _);
}
