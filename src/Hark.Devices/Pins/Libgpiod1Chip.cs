using System.Runtime.InteropServices;
using static Hark.Devices.Pins.Errno;

namespace Hark.Devices.Pins;

/// <summary>A chip through libgpiod 1, as in Debian 12.</summary>
internal sealed partial class Libgpiod1Chip(string path) : IGpioChip
{
    public const string Library = "libgpiod.so.2";

    private const string Consumer = "hark";
    private const int PullUp = 1 << 5;

    // A struct gpiod_line_event: a timespec and an int.
    private const int EventBytes = 24;

    private readonly nint _chip = NotNull(gpiod_chip_open(path));

    public string Label => Marshal.PtrToStringUTF8(gpiod_chip_label(_chip)) ?? "";

    public int LineCount => gpiod_chip_num_lines(_chip);

    public IGpioLine RequestOutput(int offset, bool high)
    {
        nint line = NotNull(gpiod_chip_get_line(_chip, offset));
        Check(gpiod_line_request_output(line, Consumer, high ? 1 : 0));
        return new Line(line);
    }

    public IGpioLine RequestInput(int offset)
    {
        nint line = NotNull(gpiod_chip_get_line(_chip, offset));
        Check(gpiod_line_request_both_edges_events_flags(line, Consumer, PullUp));
        return new Line(line);
    }

    public void Dispose() => gpiod_chip_close(_chip);

    [LibraryImport(Library, SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint gpiod_chip_open(string path);

    [LibraryImport(Library)]
    private static partial void gpiod_chip_close(nint chip);

    [LibraryImport(Library)]
    private static partial nint gpiod_chip_label(nint chip);

    [LibraryImport(Library)]
    private static partial int gpiod_chip_num_lines(nint chip);

    [LibraryImport(Library, SetLastError = true)]
    private static partial nint gpiod_chip_get_line(nint chip, int offset);

    [LibraryImport(Library, SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int gpiod_line_request_output(nint line, string consumer, int value);

    [LibraryImport(Library, SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int gpiod_line_request_both_edges_events_flags(nint line, string consumer, int flags);

    [LibraryImport(Library, SetLastError = true)]
    private static partial int gpiod_line_get_value(nint line);

    [LibraryImport(Library, SetLastError = true)]
    private static partial int gpiod_line_set_value(nint line, int value);

    [LibraryImport(Library, SetLastError = true)]
    private static partial int gpiod_line_event_wait(nint line, ReadOnlySpan<nint> timespec);

    [LibraryImport(Library, SetLastError = true)]
    private static partial int gpiod_line_event_read(nint line, Span<byte> edge);

    [LibraryImport(Library)]
    private static partial void gpiod_line_release(nint line);

    private sealed class Line(nint line) : IGpioLine
    {
        public bool IsHigh
        {
            get => Check(gpiod_line_get_value(line)) != 0;
            set => Check(gpiod_line_set_value(line, value ? 1 : 0));
        }

        public void WaitForEdge(TimeSpan timeout)
        {
            if (Check(gpiod_line_event_wait(line, [(nint)timeout.TotalSeconds, timeout.Milliseconds * 1_000_000])) > 0)
            {
                Check(gpiod_line_event_read(line, stackalloc byte[EventBytes]));
            }
        }

        public void Dispose() => gpiod_line_release(line);
    }
}
