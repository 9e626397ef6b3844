using System.Collections.Concurrent;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hark.Devices.Pins;
using Hark.Host.Configuration;
using Hark.Host.Loading;
using Hark.Host.Monitoring;
using Hark.IO.Text;
using Hark.Recognition;
using Microsoft.Extensions.Hosting.Systemd;

namespace Hark.Host;

/// <summary>
/// The service's life: it tells systemd how things are, reloads on SIGHUP or a saved file, and stops cleanly.
/// </summary>
internal sealed class Supervisor(string configPath, SystemdLog log)
{
    private static readonly TimeSpan LongestTick = TimeSpan.FromSeconds(1);

    private readonly SystemdNotifier _systemd = new();
    private readonly Stream _output = Console.OpenStandardOutput();
    private readonly FileWatch _files = new();

    public void Run()
    {
        using var signals = new BlockingCollection<PosixSignal>();
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Queue);
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Queue);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Queue);
        using var board = new Board();
        using Service service = Start(board);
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
                Reload(service);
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

    /// <summary>Reads and checks the configuration and all that it names.</summary>
    public Setup Load()
    {
        _files.Watch(configPath);
        Settings settings = SettingsReader.Read(configPath);
        _files.Watch(configPath, settings.Grammar, settings.Model, settings.Dictionary);
        return Setup.Load(settings, log);
    }

    private static TimeSpan? WatchdogInterval() =>
        long.TryParse(Environment.GetEnvironmentVariable("WATCHDOG_USEC"), out long microseconds) && microseconds > 0
            ? TimeSpan.FromMicroseconds(microseconds)
            : null;

    // A method of its own, so that no local of Run keeps the first setup alive.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Service Start(Board board) => new(Load(), board, log, Print);

    private void Reload(Service service)
    {
        Notify("RELOADING=1");
        try
        {
            service.Replace(Load());
            service.Counters.Reloads.Raise();
            log.Info($"reloaded {configPath}");
            Notify("STATUS=");
        }
        catch (Exception e) when (e is HarkException or IOException)
        {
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
