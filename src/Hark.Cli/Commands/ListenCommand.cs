using System.CommandLine;
using Hark.Devices.Capture;
using Hark.Devices.Listening;
using Hark.Devices.Pins;
using Hark.IO.Audio;

namespace Hark.Cli.Commands;

internal static class ListenCommand
{
    public static Option<string?> Device { get; } = Options.Text(
        "--device", "NAME", "An input from `hark devices`, or - for WAV or raw PCM on standard input.");

    private static readonly Option<string?> Button = Options.Text(
        "--button", "PIN|key", "Push to talk, with a button from this GPIO pin to ground, or with the space bar.");

    private static readonly Option<string?> Led = Options.Text("--led", "PIN", "The GPIO pin of a status LED.");

    private static readonly Option<int?> Count =
        Options.Number("--count", "Stop after this many results, accepted or not.", 1, int.MaxValue);

    public static Command Create()
    {
        var command = new Command(
            "listen",
            "Recognize commands from a microphone, until Ctrl-C.\n" +
            "Example: hark listen -g samples/home.gram --wake \"hey computer\"")
        {
            Options.Grammar, Device, Button, Led, Count, AudioInputs.Raw, AudioInputs.Channel,
            Options.NoCourtesy, IntentThresholdOption.Option,
            Options.Model, Options.Dictionary, Options.Language, Options.Threshold, Options.Json,
        };
        WakeOptions.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    /// <summary>Opens the input that --device and --channel choose.</summary>
    public static Func<IAudioSource> Input(ParseResult parsed, PcmFormat? raw = null) =>
        AudioCapture.Opener(parsed.GetValue(Device), raw, parsed.GetValue(AudioInputs.Channel));

    private static int Run(ParseResult parsed)
    {
        string? button = parsed.GetValue(Button);
        WakePhrase[] phrases = WakeOptions.Read(parsed);
        bool byKey = string.Equals(button, "key", StringComparison.OrdinalIgnoreCase);
        Func<IAudioSource> input = ChooseInput(parsed, byKey);
        using var stop = new CancellationTokenSource();
        using var view = new ListenView(parsed.GetValue(Options.Json), parsed.GetValue(Count), stop)
        {
            File = parsed.GetValue(Device),
            Prompt = byKey ? "press Space to talk"
                : phrases is [var first, ..] ? $"say \"{first.Text}\""
                : button is not null ? "hold the button"
                : "speak",
        };
        Model model = Options.OpenModel(parsed);
        Recognizer recognizer = RecognizerSetup.Open(
            parsed, new() { SampleRate = AudioRing.SampleRate, WakePhrases = model.CanSpot ? phrases : [] }, model);
        WakeGate? gate = phrases is [] ? null : WakeGate.For(model, recognizer.Grammar, phrases);
        if (gate is not null)
        {
            recognizer.Grammar = gate.Grammar;
        }

        var ring = new AudioRing();
        var talk = new TalkButton(ring.Mark);
        TimeProvider time = TimeProvider.System;
        using var board = new Board { Log = view };
        using PinButton? pin = button is null || byKey ? null : new(board, Pin(Button, button), talk, time);
        using StatusLed? light = parsed.GetValue(Led) is { } led ? new(board, Pin(Led, led), time, view) : null;
        using var signals = new StopSignals(stop);
        using AudioCapture microphone = new AudioCapture(input, ring, view).Start();
        view.Show(microphone.Meter, light);
        if (byKey)
        {
            new Thread(() => ReadKeys(talk, ring)) { IsBackground = true }.Start();
        }

        new Listener(ring, recognizer, handsFree: button is null || phrases is not [], gate, view).Run(stop.Token);

        // A microphone that will not open is a failed input, not a wrong option.
        return microphone.Failure is { } failure ? throw new IOException(failure.Message) : ExitCode.Done;
    }

    /// <summary>The same, for a command that also has --raw.</summary>
    public static Func<IAudioSource> ChooseInput(ParseResult parsed, bool byKey = false) =>
        (parsed.GetValue(Device), parsed.GetValue(AudioInputs.Raw)) switch
        {
            (AudioReader.StandardInput, _) when byKey =>
                throw new HarkException(null, "--button key needs standard input, so audio cannot come from there."),
            (not AudioReader.StandardInput, not null) =>
                throw new HarkException(null, "--raw describes standard input; add --device -."),
            var (_, raw) => Input(parsed, raw is null ? null : PcmFormat.Parse(raw)),
        };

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
}
