using System.ComponentModel;
using System.Runtime.InteropServices;

namespace Hark.Devices.Pins;

/// <summary>Turns the failures of C calls into exceptions.</summary>
internal static class Errno
{
    public const int NotPermitted = 1, Interrupted = 4, AccessDenied = 13, Busy = 16;

    public static int Check(int result) => result >= 0 ? result : throw Last();

    public static nint NotNull(nint pointer) => pointer != 0 ? pointer : throw Last();

    private static Win32Exception Last() => new(Marshal.GetLastPInvokeError());
}
