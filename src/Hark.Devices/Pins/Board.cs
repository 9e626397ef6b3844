using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Globalization;
using System.Runtime.InteropServices;

namespace Hark.Devices.Pins;

/// <summary>The board's GPIO pins, by their GPIO (BCM) numbers. The chip is opened when a pin is first used.</summary>
internal sealed class Board(Func<GpioDriver>? openDriver = null) : IDisposable
{
    public const int MaxPin = 1023;

    private readonly Lock _gate = new();
    private GpioController? _controller;

    /// <summary>Reads "17" or "GPIO17".</summary>
    public static bool TryParsePin(string text, out int pin)
    {
        string digits = text.StartsWith("gpio", StringComparison.OrdinalIgnoreCase) ? text[4..].TrimStart() : text;
        return int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out pin) && pin <= MaxPin;
    }

    /// <summary>
    /// Makes a pin an output. One that already is keeps its level, so that a reload switches nothing.
    /// </summary>
    public void OpenOutput(int pin, bool high) => Use(pin, gpio =>
    {
        if (!gpio.IsPinOpen(pin))
        {
            gpio.OpenPin(pin, PinMode.Output, high);
        }
    });

    public void Write(int pin, bool high) => Use(pin, gpio => gpio.Write(pin, high));

    /// <summary>Gives the pin back, as an input again on most boards.</summary>
    public void Close(int pin) => Use(pin, gpio =>
    {
        if (gpio.IsPinOpen(pin))
        {
            gpio.ClosePin(pin);
        }
    });

    /// <summary>Runs <paramref name="action"/> alone, and turns the drivers' many failures into a message.</summary>
    public void Use(int pin, Action<GpioController> action)
    {
        try
        {
            lock (_gate)
            {
                action(_controller ??= new GpioController((openDriver ?? OpenHeader)()));
            }
        }
        catch (Exception e) when (e is not (HarkException or OutOfMemoryException))
        {
            throw new HarkException(null, $"cannot use GPIO {pin}: {e.GetBaseException().Message.TrimEnd('.')}.");
        }
    }

    public void Dispose() => _controller?.Dispose();

#pragma warning disable SDGPIO0001 // The version 2 driver is marked experimental, but Debian 13 has no other libgpiod.
    private static GpioDriver OpenHeader()
    {
        if (!OperatingSystem.IsLinux() || Directory.GetFiles("/dev", "gpiochip*") is [])
        {
            throw new PlatformNotSupportedException("this machine has no GPIO chip (/dev/gpiochip0)");
        }

        if (NativeLibrary.TryLoad("libgpiod.so.3", out _))
        {
            return new LibGpiodV2Driver(Header(LibGpiodV2Driver.GetAvailableChips()));
        }

        return NativeLibrary.TryLoad("libgpiod.so.2", out _)
            ? new LibGpiodDriver(Header(LibGpiodDriver.GetAvailableChips()))
            : throw new PlatformNotSupportedException("libgpiod is missing. Install it: sudo apt install gpiod");
    }
#pragma warning restore SDGPIO0001

    /// <summary>
    /// A Pi 5 has five chips, whose numbers change with the kernel. The header's has a "pinctrl" label.
    /// </summary>
    private static int Header(IList<GpioChipInfo> chips) =>
        chips.OrderByDescending(chip => chip.Label.StartsWith("pinctrl-", StringComparison.Ordinal))
            .ThenByDescending(chip => chip.NumLines == 54).ThenBy(chip => chip.Id).FirstOrDefault()?.Id ??
        throw new UnauthorizedAccessException("no GPIO chip could be opened. Add the user to the group gpio");
}
