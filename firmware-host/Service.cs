using System.Net;
using Hark.Devices.Alsa;
using Hark.Devices.Capture;
using Hark.Devices.Listening;
using Hark.Devices.Logging;
using Hark.Devices.Pins;
using Hark.Devices.Playback;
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
    private readonly ILog _log;
    private readonly Action<RecognitionResult> _print;
    private readonly AudioRing _ring = new();
    private readonly TalkButton _talk;
    private readonly Dispatcher _dispatcher;
    private readonly Kiosk _kiosk;
    private readonly ServicePins _pins;
    private readonly Restartable<AudioCapture> _microphone = new();
    private readonly Restartable<ListeningThread> _listener = new();
    private readonly Restartable<SoundPlayer> _player = new();
    private readonly Restartable<MqttLink> _mqtt = new();
    private readonly Restartable<WyomingServer> _wyoming = new();
    private readonly Restartable<MdnsResponder> _mdns = new();
    private readonly Restartable<WebServer> _web = new();
    private volatile Setup _setup;
    private volatile bool _listening;

    /// <summary>Starts everything, or throws and leaves nothing running.</summary>
    public Service(Setup setup, Board board, ILog log, Action<RecognitionResult> print, PinGuard? guard = null)
    {
        (_setup, _log, _print) = (setup, log, print);
        _talk = new TalkButton(_ring.Mark);
        _pins = new ServicePins(board, _talk, guard, log);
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
            [_mdns, _web, _wyoming, _microphone, _listener, _kiosk, _dispatcher, _pins, _mqtt, _player];
        Array.ForEach(inOrder, part => part.Dispose());
    }

    void IListenerObserver.OnListening(bool listening)
    {
        _listening = listening;
        _pins.Led?.ShowListening(listening);
        _kiosk.ShowListening(listening);
    }

    void IListenerObserver.OnPartial(string text) => _kiosk.Partial = text;

    void IListenerObserver.OnResult(RecognitionResult result) => Report(result);

    // A chime can be talked through, so it comes at once. Any other sound waits to see that the speaker has paused.
    void IListenerObserver.OnWoke()
    {
        _log.Info("awake");
        _player.Current?.Play(_setup.Sounds?.Wake is { IsChime: true } chime ? chime : null);
    }

    void IListenerObserver.OnAwaitingCommand() =>
        _player.Current?.Play(_setup.Sounds?.Wake is { IsChime: false } sound ? sound : null);

    private void Report(RecognitionResult result)
    {
        (result.Accepted ? Counters.Accepted : Counters.Rejected).Raise();
        List<Task<bool>> actions = result.Accepted
            ? _dispatcher.Dispatch(
                new(result.Text, result.Intent, result.Slots, result.Confidence), _setup.Settings.Rules)
            : [];
        Signal(result.Accepted);
        long shown = _kiosk.Show(result, isPending: actions.Count > 0);
        _print(result);
        _ = actions.Count > 0 ? FollowAsync(actions, shown) : null;
    }

    /// <summary>Tells the user as soon as one action has failed, or else when all are done.</summary>
    private async Task FollowAsync(List<Task<bool>> actions, long shown)
    {
        bool allDone = await Task.WhenEach(actions).AllAsync(action => action.Result);
        _kiosk.ShowOutcome(shown, allDone);
        if (!allDone)
        {
            Signal(success: false);
        }
    }

    private void Signal(bool success)
    {
        _pins.Led?.ShowResult(success);

        // A tap on the kiosk, or an action that fails late, must not sound into what someone is saying.
        if (!_listening)
        {
            _player.Current?.Play(success ? _setup.Sounds?.Command : _setup.Sounds?.Rejection);
        }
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
        _pins.Apply(settings);

        _setup = setup;
        string? device = settings.Microphone;
        _microphone.Match(settings.HasMicrophone ? (device, settings.Channel) : null, () =>
        {
            _ring.Mark(StreamEvent.Gap);
            bool waits = device != AudioReader.StandardInput;
            Func<IAudioSource> open = AudioCapture.Opener(device, channel: settings.Channel);
            return new AudioCapture(open, _ring, _log) { WaitsForDevice = waits }.Start();
        });
        string? speaker = settings.Sounds?.Speaker;
        _player.Match(speaker, () => new(samples => AlsaSpeaker.Play(speaker!, samples), _ring, _log));
        Speech speech = setup.Speech;
        _listener.Match(speech.Live, () => new(new(_ring, speech.Live!, settings.HandsFree, speech.Gate, this)));
        _kiosk.Change(setup);
    }
}
