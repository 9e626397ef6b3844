using System.CommandLine;
using System.Runtime.InteropServices;
using Hark.Audio;
using Hark.Devices.Capture;
using Hark.Devices.Listening;
using Hark.Devices.Pins;

namespace Hark.Cli.Commands;

internal static class ListenCommand
{
    private static readonly Option<string?> Device = Text(
        "--device", "NAME", "An input from `hark devices`, or - for WAV or raw PCM on standard input.");

    private static readonly Option<string?> Button = Text(
        "--button", "PIN|key", "Push to talk, with a button from this GPIO pin to ground, or with the space bar.");

    private static readonly Option<string?> Led = Text("--led", "PIN", "The GPIO pin of a status LED.");

    private static readonly Option<string?> Wake = Text("--wake", "PHRASE", "Take commands only after this phrase.");

    private static readonly Option<int?> Count =
        Options.Number("--count", "Stop after this many results, accepted or not.", 1, int.MaxValue);

    public static Command Create()
    {
        var command = new Command(
            "listen",
            "Recognize commands from a microphone, until Ctrl-C.\n" +
            "Example: hark listen -g samples/home.gram --wake \"hey computer\"")
        {
            Options.Grammar, Device, Button, Led, Wake, Count, AudioInputs.Raw,
            Options.Model, Options.Dictionary, Options.Language, Options.Threshold, Options.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        string? device = parsed.GetValue(Device), button = parsed.GetValue(Button);
        bool byKey = string.Equals(button, "key", StringComparison.OrdinalIgnoreCase);
        PcmFormat? raw = parsed.GetValue(AudioInputs.Raw) is { } format ? PcmFormat.Parse(format) : null;
        if (device == AudioReader.StandardInput ? byKey : raw is not null)
        {
            throw new HarkException(null, byKey
                ? "--button key needs standard input, so the audio cannot come from there too."
                : "--raw describes standard input; add --device -.");
        }

        Grammar grammar = GrammarOption.Load(parsed);
        WakeGate? wake = parsed.GetValue(Wake) is { } phrase ? new WakeGate(grammar, phrase) : null;
        var options = new RecognizerOptions { SampleRate = AudioRing.SampleRate };
        var recognizer = new Recognizer(
            Options.OpenModel(parsed),
            wake?.Grammar ?? grammar,
            options with { Threshold = parsed.GetValue(Options.Threshold) ?? options.Threshold });

        var ring = new AudioRing();
        var talk = new TalkButton(ring);
        using var stop = new CancellationTokenSource();
        using var board = new Board();
        using PinButton? pin = button is null || byKey
            ? null
            : new PinButton(board, Pin(Button, button), talk, TimeProvider.System);
        using var view = new ListenView(parsed.GetValue(Options.Json), parsed.GetValue(Count), stop)
        {
            File = device,
            Prompt = byKey ? "press Space to talk" : wake is not null ? $"say \"{parsed.GetValue(Wake)}\""
                : button is not null ? "hold the button" : "speak",
        };
        using StatusLed? light = view.Led =
            parsed.GetValue(Led) is { } led ? new StatusLed(board, Pin(Led, led), TimeProvider.System, view) : null;
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        using Microphone microphone = new Microphone(Microphone.Opener(device, raw), ring, view).Start();
        view.Show(microphone.Meter);
        if (byKey)
        {
            new Thread(() => ReadKeys(talk, ring)) { IsBackground = true }.Start();
        }

        new Listener(ring, recognizer, handsFree: button is null || wake is not null, wake, view).Run(stop.Token);
        if (microphone.Failure is { } failure)
        {
            view.Dispose();
            Terminal.Error(failure.Message);
            return ExitCode.InputFailed;
        }

        return ExitCode.Done;

        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = true;
            stop.Cancel();
        }
    }

    private static void ReadKeys(TalkButton talk, AudioRing ring)
    {
        using var key = new KeyButton(talk, TimeProvider.System);
        for (int typed; (typed = Console.IsInputRedirected ? Console.Read() : Console.ReadKey(true).KeyChar) >= 0;)
        {
            if (typed is ' ' or '\r' or '\n')
            {
                key.Stroke();
            }
        }

        // Nobody can press any more.
        ring.Mark(StreamEvent.End);
    }

    private static int Pin(Option option, string text) => Board.TryParsePin(text, out int pin)
        ? pin
        : throw new HarkException(null, $"{option.Name} takes {option.HelpName}, such as 17, not \"{text}\".");

    private static Option<string?> Text(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };
}
