using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace Hark.Testing;

/// <summary>What a finished program printed.</summary>
internal sealed record Run(int ExitCode, string Output, string Error)
{
    /// <summary>Standard output as JSON Lines.</summary>
    public JsonElement[] Json =>
        [.. Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];

    /// <summary>The binary that <c>HARK_BINARY</c> names, or else the build beside the tests.</summary>
    public static string[] HarkCommand => Environment.GetEnvironmentVariable("HARK_BINARY") is { } binary
        ? [binary]
        : ["dotnet", Path.Combine(AppContext.BaseDirectory, "Hark.Cli.dll")];

    public static Run Hark(string[] arguments, byte[]? input = null) =>
        Program(HarkCommand[0], [.. HarkCommand[1..], .. arguments], input);

    public static Run Program(string program, string[] arguments, byte[]? input = null)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        })!;
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        process.StandardInput.BaseStream.Write(input);
        process.StandardInput.Close();
        if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{program} did not end.");
        }

        return new Run(process.ExitCode, output.Result, error.Result);
    }
}
