using System.ComponentModel;
using System.Diagnostics;
using Hark.Devices.Logging;
using Hark.IO.Files;
using Hark.IO.Text;

namespace Hark.Host.Actions;

/// <summary>
/// Sees to it that <c>hark-host --rest-pins</c> is run if this process dies with outputs in use, since the kernel
/// leaves them as they are. A small shell waits for its pipe from this process to break. systemd kills that shell with
/// the service, so the pins are also noted in the unit's runtime folder, for its ExecStopPost.
/// </summary>
/// <param name="program">This program, and its assembly if it needs the .NET runtime.</param>
/// <param name="runtimeFolder">Where to note the pins, or null.</param>
/// <param name="log">Is told when there can be no guard.</param>
internal sealed class PinGuard(string[] program, string? runtimeFolder, ILog log) : IDisposable
{
    private const string NoteName = "pins";

    // The program's name is in the environment so that killing by that name spares the shell.
    private const string Script = """
        trap '' HUP INT QUIT TERM
        while read -r line; do pins=$line; done
        [ -z "$pins" ] || exec "$PROGRAM" ${ASSEMBLY:+"$ASSEMBLY"} --rest-pins $pins
        """;

    private Process? _shell;
    private string _pins = "";

    public static string[] ThisProgram => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Environment.GetCommandLineArgs()[0]]
        : [Environment.ProcessPath!];

    /// <summary>The folder that systemd gives the unit, or null.</summary>
    public static string? RuntimeFolder => Environment.GetEnvironmentVariable("RUNTIME_DIRECTORY")?.Split(':')[0];

    /// <summary>The pins that the last service left in use.</summary>
    public static string[] ReadNote(string runtimeFolder) =>
        Path.Combine(runtimeFolder, NoteName) is var path && File.Exists(path)
            ? TextFile.Read(path).Split(' ', StringSplitOptions.RemoveEmptyEntries)
            : [];

    /// <summary>Says which outputs are now in use.</summary>
    public void Watch(IEnumerable<RestingPin> pins)
    {
        string line = string.Join(' ', pins);
        if (line != _pins)
        {
            _pins = line;
            Try(TellShell);
            Try(WriteNote);
        }
    }

    /// <summary>Breaks the pipe, as dying would.</summary>
    public void Dispose()
    {
        Try(() => _shell?.StandardInput.Close());
        _shell?.Dispose();
        _shell = null;
    }

    private void TellShell()
    {
        if (_shell is not { HasExited: false })
        {
            _shell?.Dispose();
            _shell = Process.Start(new ProcessStartInfo("/bin/sh", ["-c", Script])
            {
                RedirectStandardInput = true,
                Environment = { ["PROGRAM"] = program[0], ["ASSEMBLY"] = program.ElementAtOrDefault(1) ?? "" },
            })!;
        }

        _shell.StandardInput.WriteLine(_pins);
    }

    private void WriteNote()
    {
        if (runtimeFolder is not null)
        {
            OutputFile.Write(Path.Combine(runtimeFolder, NoteName), _pins);
        }
    }

    private void Try(Action action)
    {
        try
        {
            action();
        }
        catch (Exception e) when (e is IOException or Win32Exception or HarkException)
        {
            log.Warning($"if hark-host is killed, its pins may stay on: {e.Message}");
        }
    }
}
