using System.Collections.Concurrent;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hark.Devices.Pins;
using Hark.Host.Actions;
using Hark.Host.Configuration;
using Hark.Host.HomeAssistant;
using Hark.Host.Loading;
using Hark.Host.Monitoring;
using Hark.IO.Text;
using Hark.Recognition;
using Microsoft.Extensions.Hosting.Systemd;

namespace Hark.Host;

/// <summary>
/// The service's life: it tells systemd how things are, reloads on SIGHUP, a saved file or new names from Home
/// Assistant, and stops cleanly.
/// </summary>
internal sealed class Supervisor(string configPath, SystemdLog log)
{
    private static readonly TimeSpan LongestTick = TimeSpan.FromSeconds(1);

    private readonly SystemdNotifier _systemd = new();
    private readonly Stream _output = Console.OpenStandardOutput();
    private readonly FileWatch _files = new();
    private Settings? _inUse;

    public void Run()
    {
        using var signals = new BlockingCollection<PosixSignal>();
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Queue);
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Queue);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Queue);
        using var guard = new PinGuard(PinGuard.ThisProgram, PinGuard.RuntimeFolder, log);
        using var board = new Board { Log = log };
        using var link = new Restartable<HomeLink>();
        using Service service = Start(board, guard, link);
        Notify("READY=1");
        log.Info("ready");

        TimeSpan tick = WatchdogInterval() is { } interval && interval / 3 < LongestTick ? interval / 3 : LongestTick;
        while (!service.InputHasEnded)
        {
            bool signalled = signals.TryTake(out PosixSignal signal, tick);
            if (signalled && signal != PosixSignal.SIGHUP)
            {
                break;
            }

            if (signalled || _files.HaveSettledAfterChange())
            {
                Reload(service, link, ReadSettings, configPath);
            }
            else if (link.Current?.HasChanged is true)
            {
                Reload(service, link, () => _inUse!, "the names");
            }

            // Only a stuck listening loop is worth a restart. A lost microphone or broker is waited for.
            if (service.IsAlive())
            {
                Notify("WATCHDOG=1");
            }
        }

        Notify("STOPPING=1");
        log.Info("stopping");

        void Queue(PosixSignalContext context)
        {
            context.Cancel = true;
            signals.Add(context.Signal);
        }
    }

    /// <summary>Reads and checks the configuration and all that it names. It connects to nothing.</summary>
    public Setup Load()
    {
        Settings settings = ReadSettings();
        return Setup.Load(settings, log, settings.HomeAssistant is { } source ? HomeLink.Kept(source, log) : null);
    }

    /// <summary>
    /// Puts at rest the pins named, or else those that a service under systemd left, or else the configuration's.
    /// </summary>
    public void RestPins(string[] named)
    {
        using var board = new Board();
        RestingPin.RestAll(board, named is [_, ..] ? Array.ConvertAll(named, RestingPin.Parse)
            : PinGuard.RuntimeFolder is { } folder ? PinGuard.ReadNote(folder).Select(RestingPin.Parse)
            : ReadSettings().RestingPins);
    }

    private static TimeSpan? WatchdogInterval() =>
        long.TryParse(Environment.GetEnvironmentVariable("WATCHDOG_USEC"), out long microseconds) && microseconds > 0
            ? TimeSpan.FromMicroseconds(microseconds)
            : null;

    // A method of its own, so that no local of Run keeps the first setup alive.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Service Start(Board board, PinGuard guard, Restartable<HomeLink> link)
    {
        // A relay that was left on does not wait for the grammar, which may be slow to load, or faulty.
        _inUse = ReadSettings();
        RestingPin.RestAll(board, _inUse.RestingPins);
        var service = new Service(Setup.Load(_inUse, log, Follow(_inUse, link)?.Take()), board, log, Print, guard);
        link.Current?.Keep();
        return service;
    }

    private Settings ReadSettings()
    {
        _files.Watch(configPath);
        Settings read = SettingsReader.Read(configPath);
        _files.Watch(
        [
            configPath, .. read.Grammars, read.Model, read.Dictionary, read.Home, read.HomeAssistant?.TokenFile,
            read.Mqtt?.Authority, read.Mqtt?.Certificate, read.Mqtt?.Key,
        ]);
        return read;
    }

    private HomeLink? Follow(Settings settings, Restartable<HomeLink> link)
    {
        link.Match(settings.HomeAssistant, () => new(settings.HomeAssistant!, log));
        return link.Current;
    }

    private void Reload(Service service, Restartable<HomeLink> link, Func<Settings> read, string what)
    {
        Notify("RELOADING=1");
        try
        {
            Settings settings = read();
            service.Replace(Setup.Load(settings, log, Follow(settings, link)?.Take()));
            _inUse = settings;
            link.Current?.Keep();
            service.Counters.Reloads.Raise();
            log.Info($"reloaded {what}");
            Notify("STATUS=");
        }
        catch (Exception e) when (e is HarkException or IOException)
        {
            Follow(_inUse!, link);
            service.Counters.ReloadsRefused.Raise();
            log.Error($"{e.Message} The old configuration and grammar stay in use.");
            Notify($"STATUS=Reload refused: {e.Message.ReplaceLineEndings(" ")}");
        }

        Notify("READY=1");
    }

    private void Print(RecognitionResult result)
    {
        try
        {
            _output.Write(JsonText.Line(json => ResultText.Write(json, result)));
        }
        catch (IOException)
        {
            // As with the log: the command has been carried out all the same.
        }
    }

    private void Notify(string state)
    {
        try
        {
            _systemd.Notify(new ServiceState(state));
        }
        catch (SocketException)
        {
            // systemd is replacing itself, as in an upgrade. The next tick reaches it.
        }
    }
}
