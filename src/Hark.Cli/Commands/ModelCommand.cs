using System.CommandLine;

namespace Hark.Cli.Commands;

internal static class ModelCommand
{
    public static Command Create() => new("model", "Import and describe models.\nExample: hark model info")
    {
        ModelImportCommand.Create(),
        ModelInfoCommand.Create(),
        ModelNetworkCommand.Create(),
        ModelCalibrateCommand.Create(),
    };
}
