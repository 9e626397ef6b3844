using Hark.Devices.Logging;

namespace Hark.Cli;

/// <summary>Prints what a microphone has to say on standard error.</summary>
internal sealed class TerminalLog : ILog
{
    public void Info(string text) => Terminal.Progress(text);

    public void Warning(string text) => Terminal.Warning(text);
}
