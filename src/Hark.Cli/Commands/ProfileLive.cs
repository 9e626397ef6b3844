using System.CommandLine;
using System.Runtime.InteropServices;
using Hark.Devices.Capture;
using Hark.IO.Audio;
using Hark.Tools.Profiling;

namespace Hark.Cli.Commands;

/// <summary><c>hark profile --live</c>: measures hands-free listening to a microphone.</summary>
internal static class ProfileLive
{
    private const double DefaultSeconds = 30;

    public static Option<double?> Seconds { get; } = Options.Number(
        "--live", "Measure the microphone for this many seconds, or until Ctrl-C.", 0.1, 86_400);

    public static bool IsWanted(ParseResult parsed) =>
        parsed.GetValue(Seconds) is not null || parsed.GetValue(ListenCommand.Device) is not null;

    /// <summary>Gives the exit code. A device that fails is reported, and what it gave is kept.</summary>
    public static int Measure(ParseResult parsed, Profiler profiler)
    {
        PcmFormat? raw = parsed.GetValue(AudioInputs.Raw) is { } format ? PcmFormat.Parse(format) : null;
        bool stopped = false;
        profiler.Overruns = 0;
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
            (signal.Cancel, stopped) = (!stopped, true));
        return AudioInputs.Try(Listen) ? ExitCode.Done : ExitCode.InputFailed;

        void Listen()
        {
            using IAudioSource source = ListenCommand.Input(parsed, raw)();
            long samplesLeft = (long)((parsed.GetValue(Seconds) ?? DefaultSeconds) * source.Format.SampleRate);
            Terminal.Progress($"listening to {source.Name}: say some commands");
            profiler.Measure(source.Name, source.Format.SampleRate, samples =>
            {
                bool overran = false;
                bool wanted = samplesLeft > 0 && !Volatile.Read(ref stopped);
                int count = wanted ? source.Read(samples, promptly: false, out overran) : 0;
                count = (int)Math.Min(count, samplesLeft);
                samplesLeft -= count;
                profiler.Overruns += overran ? 1 : 0;
                return count;
            });
        }
    }
}
