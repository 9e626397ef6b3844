using System.Net;
using Hark.Devices.Capture;
using Hark.Devices.Listening;
using Hark.Devices.Logging;
using Hark.Devices.Pins;
using Hark.Host.Actions;
using Hark.Host.Configuration;
using Hark.Host.Discovery;
using Hark.Host.Loading;
using Hark.Host.Monitoring;
using Hark.Host.Web;
using Hark.Host.Wyoming;
using Hark.IO.Audio;

namespace Hark.Host;

/// <summary>
/// Wires the microphone, pins, servers and actions together as the settings say, and again when they change.
/// </summary>
internal sealed class Service : IListenerObserver, IDisposable
{
    private readonly Board _board;
    private readonly ILog _log;
    private readonly Action<RecognitionResult> _print;
    private readonly AudioRing _ring = new();
    private readonly TalkButton _talk;
    private readonly Dispatcher _dispatcher;
    private readonly Kiosk _kiosk;
    private readonly Restartable<Microphone> _microphone = new();
    private readonly Restartable<ListeningThread> _listener = new();
    private readonly Restartable<PinButton> _button = new();
    private readonly Restartable<StatusLed> _led = new();
    private readonly Restartable<MqttLink> _mqtt = new();
    private readonly Restartable<WyomingServer> _wyoming = new();
    private readonly Restartable<MdnsResponder> _mdns = new();
    private readonly Restartable<WebServer> _web = new();
    private readonly HashSet<(int Pin, bool ActiveLow)> _outputs = [];
    private volatile Setup _setup;

    /// <summary>Starts everything, or throws and leaves nothing running.</summary>
    public Service(Setup setup, Board board, ILog log, Action<RecognitionResult> print)
    {
        (_setup, _board, _log, _print) = (setup, board, log, print);
        _talk = new TalkButton(_ring);
        _dispatcher = new Dispatcher(() => new Outputs(board, _mqtt.Current), Counters, log);
        _kiosk = new Kiosk(setup, _talk, () => _microphone.Current, Report);
        try
        {
            Apply(setup);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Counters Counters { get; } = new();

    public bool InputHasEnded => _listener.Current?.HasEnded is true;

    bool IListenerObserver.WantsPartials => _kiosk.Viewers > 0;

    /// <summary>False when the listening loop has not turned since this was last asked.</summary>
    public bool IsAlive() => _listener.Current?.HasMoved() is not false;

    /// <summary>Changes over, or throws and goes back to the old setup if a port or a pin cannot be had.</summary>
    public void Replace(Setup setup)
    {
        Setup old = _setup;
        try
        {
            Apply(setup);
        }
        catch (HarkException)
        {
            Apply(old);
            throw;
        }
    }

    public HealthReport Health() =>
        new(Counters, _microphone.Current, _mqtt.Current?.IsConnected, _wyoming.Current?.Clients ?? 0, _kiosk.Viewers);

    public void Dispose()
    {
        // Sources of commands go first, then what carries them out.
        IDisposable[] inOrder =
            [_mdns, _web, _wyoming, _button, _microphone, _listener, _kiosk, _dispatcher, _mqtt, _led];
        Array.ForEach(inOrder, part => part.Dispose());
    }

    void IListenerObserver.OnListening(bool listening)
    {
        _led.Current?.ShowListening(listening);
        _kiosk.ShowListening(listening);
    }

    void IListenerObserver.OnPartial(string text) => _kiosk.Partial = text;

    void IListenerObserver.OnResult(RecognitionResult result) => Report(result);

    private void Report(RecognitionResult result)
    {
        (result.Accepted ? Counters.Accepted : Counters.Rejected).Raise();
        if (result.Accepted)
        {
            _dispatcher.Dispatch(
                new(result.Text, result.Intent, result.Slots, result.Confidence), _setup.Settings.Rules);
        }

        _led.Current?.ShowResult(result.Accepted);
        _kiosk.Show(result);
        _print(result);
    }

    /// <summary>What can fail comes before the change of grammar and actions, which cannot.</summary>
    private void Apply(Setup setup)
    {
        Settings settings = setup.Settings;
        _web.StopUnless(settings.Web);
        _wyoming.Match(settings.Wyoming, () => new(settings.Wyoming!, () => _setup.Speech, Counters, _log));
        IPEndPoint? served = _wyoming.Current?.Address;
        _mdns.Match(
            settings.Mdns && served is not null && MdnsResponder.Suits(served.Address) ? served : null,
            () => new("_wyoming._tcp", served!, _log));
        _web.Match(settings.Web, () => new(settings.Web!, _kiosk, Health, _log));
        _mqtt.Match(settings.Mqtt, () => new(settings.Mqtt!, _log));
        ApplyPins(settings);

        _setup = setup;
        string? device = settings.Microphone;
        _microphone.Match(settings.HasMicrophone ? device ?? "" : null, () =>
        {
            _ring.Mark(StreamEvent.Gap);
            bool waits = device != AudioReader.StandardInput;
            return new Microphone(Microphone.Opener(device), _ring, _log) { WaitsForDevice = waits }.Start();
        });
        Speech speech = setup.Speech;
        _listener.Match(speech.Live, () => new(new(_ring, speech.Live!, settings.HandsFree, speech.Wake, this)));
        _kiosk.Change(setup);
    }

    private void ApplyPins(Settings settings)
    {
        (int Pin, bool ActiveLow)[] wanted = [.. settings.PinActions.Select(action => (action.Pin, action.ActiveLow))];
        int? buttonPin = settings.HasMicrophone ? settings.ButtonPin : null;

        // A pin that changes its job is freed first. The other relays are left alone until nothing more can fail.
        FreeOutputs(output => output.Pin == buttonPin || output.Pin == settings.LedPin);
        _led.StopUnless(settings.LedPin);
        _button.Match(buttonPin, () => new(_board, buttonPin!.Value, _talk, TimeProvider.System));
        _led.Match(settings.LedPin, () => new(_board, settings.LedPin!.Value, TimeProvider.System, _log));
        FreeOutputs(output => wanted.Contains((output.Pin, !output.ActiveLow)));
        foreach ((int Pin, bool ActiveLow) output in wanted)
        {
            _board.OpenOutput(output.Pin, high: output.ActiveLow);
            _outputs.Add(output);
        }

        FreeOutputs(output => !wanted.Contains(output));
    }

    private void FreeOutputs(Func<(int Pin, bool ActiveLow), bool> unwanted)
    {
        foreach ((int Pin, bool ActiveLow) output in _outputs.Where(unwanted).ToArray())
        {
            _board.Write(output.Pin, high: output.ActiveLow);
            _board.Close(output.Pin);
            _outputs.Remove(output);
        }
    }
}
