using System.ComponentModel;
using System.Runtime.InteropServices;

namespace Hark.Devices.Pins;

/// <summary>Finds the GPIO chip whose lines are on the board's header.</summary>
internal static partial class HeaderChip
{
    // From struct statx, which is alike on every architecture.
    private const int CurrentFolder = -100, WantGroup = 0x10, StatusInts = 64, GroupIndex = 6;

    public static IGpioChip Open()
    {
        string[] paths = OperatingSystem.IsLinux() ? Directory.GetFiles("/dev", "gpiochip*") : [];
        return paths is [] ? throw new PlatformNotSupportedException("this machine has no GPIO chip (/dev/gpiochip0)")
            : NativeLibrary.TryLoad(Libgpiod2Chip.Library, out _) ? Open(paths, path => new Libgpiod2Chip(path))
            : NativeLibrary.TryLoad(Libgpiod1Chip.Library, out _) ? Open(paths, path => new Libgpiod1Chip(path))
            : throw new PlatformNotSupportedException("libgpiod is missing. Install it: sudo apt install gpiod");
    }

    /// <summary>
    /// A Pi 5 has five chips, whose numbers change with the kernel. The header's has a "pinctrl" label. Without one,
    /// it is the first: if that cannot be opened, a later one's lines must not be switched in its place.
    /// </summary>
    public static IGpioChip Open(IEnumerable<string> paths, Func<string, IGpioChip> open)
    {
        List<IGpioChip> chips = [];
        string? fault = null;
        int beforeFault = 0;
        foreach (string path in paths.OrderBy(path => path.Length).ThenBy(path => path, StringComparer.Ordinal))
        {
            try
            {
                chips.Add(open(path));
                beforeFault += fault is null ? 1 : 0;
            }
            catch (Win32Exception e)
            {
                fault ??= e.NativeErrorCode is Errno.AccessDenied or Errno.NotPermitted
                    ? $"no permission for {path}. {HowToGetAccess(path)}"
                    : $"{path}: {e.Message}";
            }
        }

        IGpioChip? header = chips.Where((chip, index) => index < beforeFault || IsPinController(chip))
            .OrderByDescending(IsPinController).ThenByDescending(chip => chip.LineCount == 54).FirstOrDefault();
        chips.FindAll(chip => chip != header).ForEach(chip => chip.Dispose());
        return header ?? throw new IOException(fault);
    }

    private static bool IsPinController(IGpioChip chip) => chip.Label.StartsWith("pinctrl-", StringComparison.Ordinal);

    private static string HowToGetAccess(string path) => GroupOf(path) is { } group and not "root"
        ? $"Join its group {group}, and log in again: sudo usermod -aG {group} {Environment.UserName}"
        : "Give it to the group gpio with the udev rule SUBSYSTEM==\"gpio\", GROUP=\"gpio\", MODE=\"0660\", " +
            $"and join that: sudo usermod -aG gpio {Environment.UserName}";

    private static string? GroupOf(string path)
    {
        Span<uint> status = stackalloc uint[StatusInts];
        nint group = statx(CurrentFolder, path, 0, WantGroup, status) == 0 ? getgrgid(status[GroupIndex]) : 0;
        return group == 0 ? null : Marshal.PtrToStringUTF8(Marshal.ReadIntPtr(group));
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int statx(int folder, string path, int flags, uint wanted, Span<uint> status);

    [LibraryImport("libc")]
    private static partial nint getgrgid(uint id);
}
