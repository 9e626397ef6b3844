using System.CommandLine;
using Hark.Recognition;

namespace Hark.Cli.Commands;

internal static class SpotCommand
{
    public static Command Create()
    {
        var command = new Command(
            "spot",
            "Find wake phrases in audio files.\nExample: hark spot --wake \"kitchen lights\" samples/lights-on.wav")
        {
            AudioInputs.Files, AudioInputs.Raw, Options.Model, Options.Dictionary, Options.Language, Options.Json,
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
        return AudioInputs.ForEach(parsed, (path, audio) =>
        {
            foreach (WakeDetection detection in spotter.Listen(audio))
            {
                Print(path, detection, json);
            }
        });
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
