using System.Text;
using Hark.Devices.Logging;

namespace Hark.Host.Monitoring;

/// <summary>Standard error, one line a message, with the priority that systemd's journal reads from a prefix.</summary>
internal sealed class SystemdLog : ILog
{
    private readonly Stream _errors = Console.OpenStandardError();
    private readonly bool _underSystemd = Environment.GetEnvironmentVariable("JOURNAL_STREAM") is not null;

    public void Info(string text) => Write(_underSystemd ? "<6>" : "hark-host: ", text);

    public void Warning(string text) => Write(_underSystemd ? "<4>" : "hark-host: warning: ", text);

    public void Error(string text) => Write(_underSystemd ? "<3>" : "hark-host: ", text);

    private void Write(string prefix, string text)
    {
        try
        {
            _errors.Write(Encoding.UTF8.GetBytes($"{prefix}{text.ReplaceLineEndings(" ")}\n"));
        }
        catch (IOException)
        {
            // A log on a full disk must not stop the voice control.
        }
    }
}
