using Hark.Devices.Capture;
using Hark.Devices.Logging;
using Hark.Devices.Pins;
using Hark.Host.Actions;
using Hark.Host.Configuration;

namespace Hark.Host;

/// <summary>The button, the LED and the actions' outputs. An output is at rest when it is taken and given up.</summary>
internal sealed class ServicePins(Board board, TalkButton talk, PinGuard? guard, ILog log) : IDisposable
{
    private readonly Restartable<PinButton> _button = new();
    private readonly Restartable<StatusLed> _led = new();
    private readonly HashSet<RestingPin> _outputs = [];

    public StatusLed? Led => _led.Current;

    public void Apply(Settings settings)
    {
        RestingPin[] wanted = [.. settings.PinActions.Select(action => action.Rest)];
        int? buttonPin = settings.HasMicrophone ? settings.ButtonPin : null;

        // A pin that changes its job is freed first. The other relays are left alone until nothing more can fail.
        Free(output => output.Pin == buttonPin || output.Pin == settings.LedPin);
        _led.StopUnless(settings.LedPin);
        _button.Match(buttonPin, () => new(board, buttonPin!.Value, talk, TimeProvider.System));
        _led.Match(settings.LedPin, () => new(board, settings.LedPin!.Value, TimeProvider.System, log));
        Free(output => wanted.Contains(output with { High = !output.High }));
        foreach (RestingPin output in wanted)
        {
            board.OpenOutput(output.Pin, output.High);
            _outputs.Add(output);
        }

        Free(output => !wanted.Contains(output));
        guard?.Watch(settings.RestingPins);
    }

    public void Dispose()
    {
        try
        {
            _button.Dispose();
            Free(_ => true);
            _led.Dispose();
            guard?.Watch([]);
        }
        catch (HarkException e)
        {
            // The guard still knows the pins, and tries each of them once this process has ended.
            log.Warning(e.Message);
        }
    }

    private void Free(Func<RestingPin, bool> unwanted)
    {
        foreach (RestingPin output in _outputs.Where(unwanted).ToArray())
        {
            board.Write(output.Pin, output.High);
            board.Close(output.Pin);
            _outputs.Remove(output);
        }
    }
}
