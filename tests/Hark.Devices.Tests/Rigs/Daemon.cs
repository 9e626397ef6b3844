using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;

namespace Hark.Devices.Tests.Rigs;

/// <summary>A program that runs beside a test, with the lines that it has printed so far.</summary>
internal sealed class Daemon : IDisposable
{
    private readonly Process _process;
    private readonly List<Thread> _readers = [];
    private readonly ConcurrentQueue<string> _output = new();
    private readonly ConcurrentQueue<string> _errors = new();

    public Daemon(string[] command, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment.Remove("JOURNAL_STREAM");
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        _process = Process.Start(start)!;
        Collect(_process.StandardOutput, _output);
        Collect(_process.StandardError, _errors);
    }

    /// <summary>The native binary that <c>HARK_BINARY</c> names, or else the build beside the tests.</summary>
    public static string[] Hark => Command("HARK_BINARY", "Hark.Cli.dll");

    /// <summary>Likewise with <c>HARK_HOST_BINARY</c>.</summary>
    public static string[] HarkHost => Command("HARK_HOST_BINARY", "hark-host.dll");

    public Stream Input => _process.StandardInput.BaseStream;

    public string Log => string.Join('\n', _errors);

    public string[] Lines => [.. _output];

    /// <summary>
    /// Waits for a line of standard error that holds <paramref name="text"/>, and returns what follows it.
    /// </summary>
    public string Logged(string text, int occurrence = 1)
    {
        string? line = null;
        Wait.Until(() =>
            (line = _errors.Where(l => l.Contains(text)).ElementAtOrDefault(occurrence - 1)) is not null, () => Log);
        return line!.Split(text, 2)[1];
    }

    /// <summary>Waits for a line of standard output, counted from 0.</summary>
    public string Line(int index)
    {
        Wait.Until(() => _output.Count > index, () => Log);
        return _output.ElementAt(index);
    }

    /// <summary>The text of an accepted result, or the reason for a rejected one.</summary>
    public string? Heard(int index)
    {
        JsonElement result = JsonElement.Parse(Line(index));
        return result.GetProperty("reason").GetString() ?? result.GetProperty("text").GetString();
    }

    public void Signal(string name) => Run.Program("sh", ["-c", $"kill -{name} {_process.Id}"]);

    public int ExitCode()
    {
        Assert.True(_process.WaitForExit(Wait.Patience), Log);
        _readers.ForEach(reader => reader.Join(Wait.Patience));
        return _process.ExitCode;
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
    }

    private static string[] Command(string variable, string assembly) =>
        Environment.GetEnvironmentVariable(variable) is { } binary
            ? [binary]
            : ["dotnet", Path.Combine(AppContext.BaseDirectory, assembly)];

    // Threads of their own, because tests block the pool's.
    private void Collect(StreamReader reader, ConcurrentQueue<string> lines)
    {
        _readers.Add(new Thread(() =>
        {
            while (reader.ReadLine() is { } line)
            {
                lines.Enqueue(line);
            }
        })
        { IsBackground = true });
        _readers[^1].Start();
    }
}
