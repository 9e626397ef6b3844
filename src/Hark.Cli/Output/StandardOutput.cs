using System.Runtime.InteropServices;

namespace Hark.Cli;

/// <summary>Nobody reads standard output any more, as after <c>hark … | head</c>. The command ends quietly.</summary>
internal sealed class OutputClosedException : Exception;

/// <summary>
/// Writes straight to the descriptor. .NET's stream hides a closed pipe, so that a command with endless input would
/// never end, and it starts a thread before its first byte.
/// </summary>
internal static partial class StandardOutput
{
    private const int Descriptor = 1, Interrupted = 4, BrokenPipe = 32;
    private const short Writable = 0x04;

    private static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    public static void Write(ReadOnlySpan<byte> bytes)
    {
        if (OperatingSystem.IsWindows())
        {
            using Stream console = Console.OpenStandardOutput();
            console.Write(bytes);
            return;
        }

        while (!bytes.IsEmpty)
        {
            int written = (int)write(Descriptor, bytes, bytes.Length);
            if (written < 0)
            {
                Recover(Marshal.GetLastPInvokeError());
            }

            bytes = bytes[Math.Max(written, 0)..];
        }
    }

    private static void Recover(int error)
    {
        if (error == BrokenPipe)
        {
            throw new OutputClosedException();
        }

        if (error != Interrupted && error != WouldBlock)
        {
            throw new IOException($"cannot write to standard output: {Marshal.GetPInvokeErrorMessage(error)}.");
        }

        var output = new PollEntry(Descriptor, Writable, Found: 0);
        _ = poll(ref output, 1, -1);
    }

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint write(int descriptor, ReadOnlySpan<byte> bytes, nint count);

    [LibraryImport("libc")]
    private static partial int poll(ref PollEntry entries, nuint count, int timeoutMilliseconds);

    private readonly record struct PollEntry(int Descriptor, short Wanted, short Found);
}
