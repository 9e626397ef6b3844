using System.CommandLine;

namespace Hark.Cli.Commands;

internal static class ManualCommand
{
    public static Command Create()
    {
        var command = new Command(
            "manual", "Print every command and option as one Markdown page.\nExample: hark manual");
        command.SetAction(parsed => Terminal.Line(CommandReference.Markdown(parsed.RootCommandResult.Command)));
        return command;
    }
}
