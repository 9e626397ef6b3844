using System.Runtime.InteropServices;

namespace Hark.Cli;

/// <summary>Nobody reads standard output any more, as after <c>hark … | head</c>. The command ends quietly.</summary>
internal sealed class OutputClosedException : Exception;

/// <summary>.NET hides a closed pipe from writers, so a command with endless input would never end.</summary>
internal static partial class OutputPipe
{
    private const short ErrorOrHangUp = 0x08 | 0x10;

    public static void ThrowIfClosed()
    {
        var output = new PollEntry(Descriptor: 1, Wanted: 0, Found: 0);
        if (!OperatingSystem.IsWindows() && poll(ref output, 1, 0) == 1 && (output.Found & ErrorOrHangUp) != 0)
        {
            throw new OutputClosedException();
        }
    }

    [LibraryImport("libc")]
    private static partial int poll(ref PollEntry entries, nuint count, int timeoutMilliseconds);

    private readonly record struct PollEntry(int Descriptor, short Wanted, short Found);
}
