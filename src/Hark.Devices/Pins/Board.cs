using System.Device.Gpio;
using System.Globalization;
using Hark.Devices.Logging;

namespace Hark.Devices.Pins;

/// <summary>The board's GPIO pins, by their GPIO (BCM) numbers. The chip is opened when a pin is first used.</summary>
internal sealed class Board(Func<GpioDriver>? openDriver = null) : IDisposable
{
    public const int MaxPin = 1023;

    private readonly Lock _gate = new();
    private GpioController? _controller;
    private bool _borrowed;

    /// <summary>Is told when a button can no longer be read.</summary>
    public ILog? Log { get; init; }

    /// <summary>The pins of a controller that someone else will dispose.</summary>
    public static Board Borrow(GpioController controller) => new() { _controller = controller, _borrowed = true };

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

    /// <summary>Gives the pin back. The kernel's driver may keep its level, or make it an input.</summary>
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
                Attempt(_controller ??= new GpioController(openDriver?.Invoke() ?? OpenHeader()), pin, action);
            }
        }
        catch (Exception e) when (e is not (HarkException or OutOfMemoryException))
        {
            throw new HarkException(null, $"cannot use GPIO {pin}: {e.GetBaseException().Message.TrimEnd('.')}.");
        }
    }

    public void Dispose() => (_borrowed ? null : _controller)?.Dispose();

    // The controller counts a pin as open before its line has been granted.
    private static void Attempt(GpioController gpio, int pin, Action<GpioController> action)
    {
        bool wasOpen = gpio.IsPinOpen(pin);
        try
        {
            action(gpio);
        }
        catch (Exception) when (!wasOpen && gpio.IsPinOpen(pin))
        {
            gpio.ClosePin(pin);
            throw;
        }
    }

    private ChipDriver OpenHeader() => new(HeaderChip.Open(), Log);
}
