using System.CommandLine;
using Hark.Devices.Alsa;

namespace Hark.Cli.Commands;

internal static class DevicesCommand
{
    public static Command Create()
    {
        var command = new Command(
            "devices", "List the audio inputs, by the names that listen --device takes.\nExample: hark devices")
        {
            Options.Json,
        };
        command.SetAction(parsed => Print(AlsaInputs.List(), parsed.GetValue(Options.Json)));
        return command;
    }

    private static void Print(List<(string Name, string Description)> inputs, bool asJson)
    {
        if (inputs.Count == 0)
        {
            Terminal.Warning("no audio input was found. Is a microphone plugged in, and are you in the group audio?");
        }

        foreach ((string name, string description) in inputs)
        {
            if (asJson)
            {
                Terminal.Json(json =>
                {
                    json.WriteString("name", name);
                    json.WriteString("description", description);
                });
            }
            else
            {
                Terminal.Line($"{name.PadRight(inputs.Max(input => input.Name.Length))}  {description}".TrimEnd());
            }
        }
    }
}
