using System.ComponentModel;
using System.Diagnostics;

namespace Hark.Host.Actions;

/// <summary>Runs a program with no shell between: each template is one argument, whatever is filled into it.</summary>
internal sealed record ProgramAction(
    string Program, IReadOnlyList<ActionTemplate> Arguments, string Folder, TimeSpan Timeout)
    : IAction
{
    public static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(10);

    public string Target => Program;

    public IEnumerable<ActionTemplate> Templates => Arguments;

    public async Task RunAsync(VoiceCommand command, Outputs outputs, CancellationToken tooLate, CancellationToken stop)
    {
        using Process process = Start(command);
        process.StandardInput.Close();
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(Timeout);
        await process.WaitForExitAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!process.HasExited)
        {
            Kill(process);
            throw new HarkException(null, stop.IsCancellationRequested
                ? "it was killed because the service stops."
                : $"it was killed after {Timeout.TotalSeconds} s. Raise \"timeout\" if it needs longer.");
        }

        if (process.ExitCode != 0)
        {
            throw new HarkException(null, $"it ended with exit code {process.ExitCode}.");
        }
    }

    private static void Kill(Process process)
    {
        try
        {
            process.Kill(entireProcessTree: true);
        }
        catch (Exception e) when (e is Win32Exception or AggregateException)
        {
            throw new HarkException(null, $"it hangs, and cannot be killed: {e.Message}");
        }
    }

    private Process Start(VoiceCommand command)
    {
        var start = new ProcessStartInfo(Program, Arguments.Select(argument => argument.Fill(command)))
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
        };
        start.Environment.Remove("NOTIFY_SOCKET");
        foreach (string field in VoiceCommand.Fields)
        {
            start.Environment[$"HARK_{field.ToUpperInvariant()}"] = command.ValueOf(field);
        }

        foreach (string slot in command.Slots.Keys)
        {
            string name = string.Concat(slot.Select(c => char.IsLetterOrDigit(c) ? char.ToUpperInvariant(c) : '_'));
            start.Environment[$"HARK_SLOT_{name}"] = command.ValueOf(slot);
        }

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception e)
        {
            throw new HarkException(null, $"it cannot be started: {new Win32Exception(e.NativeErrorCode).Message}.");
        }
    }
}
