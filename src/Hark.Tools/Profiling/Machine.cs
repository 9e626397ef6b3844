using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Hark.Tools.Profiling;

/// <summary>What the operating system knows of the process and the board.</summary>
internal static class Machine
{
    // The firmware's flags: each is set while it holds, and 16 bits higher once it has held since boot.
    private static readonly string[] ThrottleCauses =
        ["under-voltage", "frequency capped", "throttled", "temperature limit"];

    public static long PeakMemoryBytes()
    {
        using var process = Process.GetCurrentProcess();
        return process.PeakWorkingSet64;
    }

    /// <summary>The resident pages that are no file's, which Linux alone reports.</summary>
    public static long? OwnMemoryBytes() =>
        Read("/proc/self", "status")?.Split("RssAnon:") is [_, var rest]
        && long.TryParse(rest.Split("kB")[0], CultureInfo.InvariantCulture, out long kilobytes)
            ? 1024 * kilobytes
            : null;

    /// <summary>
    /// Adds the board's name, temperature and throttling, where Linux shows them under <paramref name="sys"/>.
    /// </summary>
    public static void AddBoard(Profile profile, string sys = "/sys")
    {
        string? temperature = Read(sys, "class/thermal/thermal_zone0/temp");
        if (int.TryParse(temperature, CultureInfo.InvariantCulture, out int millidegrees))
        {
            profile.Figures["temperature_c"] = millidegrees / 1000.0;
        }

        if (Read(sys, "firmware/devicetree/base/model") is not { } board)
        {
            return;
        }

        profile.Facts["machine"] = board;
        if (board.StartsWith("Raspberry Pi", StringComparison.Ordinal))
        {
            string? flags = Read(sys, "devices/platform/soc/soc:firmware/get_throttled") ?? AskFirmware();
            profile.Facts["throttling"] =
                int.TryParse(flags, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out int bits)
                ? DescribeThrottling(bits)
                : "unknown";
        }
    }

    private static string DescribeThrottling(int bits)
    {
        string[] causes =
        [
            .. ThrottleCauses.Index()
                .Where(cause => ((bits | (bits >> 16)) & (1 << cause.Index)) != 0)
                .Select(cause => $"{cause.Item} {((bits & (1 << cause.Index)) != 0 ? "now" : "since boot")}"),
        ];
        return causes.Length == 0 ? "none" : string.Join(", ", causes);
    }

    private static string? AskFirmware()
    {
        try
        {
            using Process tool = Process.Start(
                new ProcessStartInfo("vcgencmd", "get_throttled") { RedirectStandardOutput = true })!;
            return tool.StandardOutput.ReadToEnd().Split("throttled=0x") is [_, var flags] ? flags : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    private static string? Read(string folder, string file)
    {
        try
        {
            return File.ReadAllText(Path.Combine(folder, file)).TrimEnd('\0', '\n');
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
