using System.ComponentModel;
using System.Device.Gpio;
using Hark.Devices.Logging;

namespace Hark.Devices.Pins;

/// <summary>
/// Outputs and buttons on a kernel's chip. System.Device.Gpio's own drivers will not do for a relay: they make a line
/// an output before they give it its level, stop watching after a signal, and crash on a chip that they may not open.
/// One thread at a time may call it.
/// </summary>
internal sealed class ChipDriver(IGpioChip chip, ILog? log = null) : GpioDriver
{
    // A process that was just killed, or the one that tidies up after it, lets go of its lines within this time.
    private const int BusyTries = 50, BusyMilliseconds = 20;

    private readonly Dictionary<int, (IGpioLine Line, PinMode Mode)> _lines = [];
    private readonly Dictionary<int, LineWatcher> _watchers = [];
    private bool _disposed;

    protected override int PinCount => chip.LineCount;

    protected override void OpenPin(int pinNumber)
    {
        if (pinNumber >= PinCount)
        {
            throw new IOException($"the chip {chip.Label} has only the lines 0 to {PinCount - 1}");
        }
    }

    protected override void ClosePin(int pinNumber)
    {
        StopWatching(pinNumber);
        if (_lines.Remove(pinNumber, out (IGpioLine Line, PinMode Mode) held))
        {
            held.Line.Dispose();
        }
    }

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) =>
        mode is PinMode.Output or PinMode.InputPullUp;

    protected override PinMode GetPinMode(int pinNumber) => _lines.GetValueOrDefault(pinNumber).Mode;

    protected override void SetPinMode(int pinNumber, PinMode mode) => SetPinMode(pinNumber, mode, PinValue.Low);

    protected override void SetPinMode(int pinNumber, PinMode mode, PinValue initialValue)
    {
        ClosePin(pinNumber);
        for (int tries = 1; !_lines.ContainsKey(pinNumber); tries++)
        {
            try
            {
                _lines[pinNumber] = mode == PinMode.Output
                    ? (chip.RequestOutput(pinNumber, (bool)initialValue), mode)
                    : (chip.RequestInput(pinNumber), mode);
            }
            catch (Win32Exception e) when (e.NativeErrorCode == Errno.Busy)
            {
                Thread.Sleep(tries < BusyTries
                    ? BusyMilliseconds
                    : throw new IOException("another program or a driver has it. `gpioinfo` says which"));
            }
        }
    }

    protected override PinValue Read(int pinNumber) => _lines[pinNumber].Line.IsHigh;

    protected override void Write(int pinNumber, PinValue value) => _lines[pinNumber].Line.IsHigh = (bool)value;

    protected override WaitForEventResult WaitForEvent(
        int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
        throw new NotSupportedException("Register a callback instead.");

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback)
    {
        _watchers.Add(pinNumber, new LineWatcher(_lines[pinNumber].Line, Changed, Failed));

        void Changed(bool high)
        {
            PinEventTypes edge = high ? PinEventTypes.Rising : PinEventTypes.Falling;
            if (eventTypes.HasFlag(edge))
            {
                callback(this, new PinValueChangedEventArgs(edge, pinNumber));
            }
        }

        void Failed(string cause) => log?.Warning($"cannot read GPIO {pinNumber} any more: {cause}.");
    }

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        StopWatching(pinNumber);

    protected override void Dispose(bool disposing)
    {
        if (disposing && !_disposed)
        {
            _disposed = true;
            Array.ForEach([.. _lines.Keys], ClosePin);
            chip.Dispose();
        }

        base.Dispose(disposing);
    }

    private void StopWatching(int pinNumber)
    {
        _watchers.Remove(pinNumber, out LineWatcher? watcher);
        watcher?.Dispose();
    }
}
