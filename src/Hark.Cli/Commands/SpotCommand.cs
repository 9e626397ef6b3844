using System.CommandLine;
using Hark.Devices.Capture;
using Hark.Devices.Listening;
using Hark.IO.Audio;
using Hark.Recognition;

namespace Hark.Cli.Commands;

internal static class SpotCommand
{
    private static readonly Argument<string[]> Files = AudioInputs.FilesArgument(ArgumentArity.ZeroOrMore);

    public static Command Create()
    {
        var command = new Command(
            "spot",
            "Find wake phrases in audio files, or with none named, from a microphone until Ctrl-C.\n" +
            "Example: hark spot --wake \"kitchen lights\" samples/lights-on.wav")
        {
            Files, ListenCommand.Device, AudioInputs.Raw, AudioInputs.Channel,
            Options.Model, Options.Dictionary, Options.Language, Options.Json,
        };
        WakeOptions.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        WakePhrase[] phrases = WakeOptions.Read(parsed) is [_, ..] given
            ? given
            : throw new HarkException(null, "say what to listen for: --wake PHRASE.");
        var spotter = new WakeSpotter(Options.OpenModel(parsed), phrases);
        bool json = parsed.GetValue(Options.Json);
        return (parsed.GetValue(Files), parsed.GetValue(ListenCommand.Device)) switch
        {
            (null or [], var device) =>
                Listen(ListenCommand.ChooseInput(parsed), spotter, heard => Print(device ?? "default", heard, json)),
            (_, null) => AudioInputs.ForEach(parsed, Search, Files),
            _ => throw new HarkException(null, "give either audio files or --device, not both."),
        };

        void Search(string path, AudioReader audio)
        {
            foreach (WakeDetection detection in spotter.Listen(audio))
            {
                Print(path, detection, json);
            }
        }
    }

    private static int Listen(Func<IAudioSource> input, WakeSpotter spotter, Action<WakeDetection> print)
    {
        using var stop = new CancellationTokenSource();
        using var signals = new StopSignals(stop);
        var ring = new AudioRing();
        using AudioCapture microphone = new AudioCapture(input, ring, new TerminalLog()).Start();
        float[] block = new float[2048];
        for (StreamEvent happened = default; happened != StreamEvent.End && !stop.IsCancellationRequested;)
        {
            ReadOnlySpan<float> samples = block.AsSpan(0, ring.Read(block, TimeSpan.FromSeconds(0.2), out happened));
            for (; spotter.TryHear(samples, out int consumed, out WakeDetection? heard); samples = samples[consumed..])
            {
                print(heard);
            }
        }

        if (spotter.Finish() is { } last)
        {
            print(last);
        }

        // A microphone that will not open is a failed input, not a wrong option.
        return microphone.Failure is { } failure ? throw new IOException(failure.Message) : ExitCode.Done;
    }

    private static void Print(string source, WakeDetection detection, bool json)
    {
        if (json)
        {
            Terminal.Json(line =>
            {
                line.WriteString("file", source);
                ResultText.Write(line, detection);
            });
        }
        else
        {
            Terminal.Line($"{source} at {detection.Start:0.00} s: {ResultText.Describe(detection)}");
        }
    }
}
