using System.Runtime.InteropServices;
using static Hark.Devices.Pins.Errno;

namespace Hark.Devices.Pins;

/// <summary>A chip through libgpiod 2, as in Debian 13.</summary>
internal sealed partial class Libgpiod2Chip : IGpioChip
{
    public const string Library = "libgpiod.so.3";

    private const int Input = 2, Output = 3, BothEdges = 4, PullUp = 4, EdgesAtOnce = 16;

    private readonly nint _chip;

    public Libgpiod2Chip(string path)
    {
        _chip = NotNull(gpiod_chip_open(path));
        nint info = NotNull(gpiod_chip_get_info(_chip));
        Label = Marshal.PtrToStringUTF8(gpiod_chip_info_get_label(info)) ?? "";
        LineCount = (int)gpiod_chip_info_get_num_lines(info);
        gpiod_chip_info_free(info);
    }

    public string Label { get; }

    public int LineCount { get; }

    public IGpioLine RequestOutput(int offset, bool high) => Request(offset, settings =>
    {
        Check(gpiod_line_settings_set_direction(settings, Output));
        Check(gpiod_line_settings_set_output_value(settings, high ? 1 : 0));
    });

    public IGpioLine RequestInput(int offset) => Request(offset, settings =>
    {
        Check(gpiod_line_settings_set_direction(settings, Input));
        Check(gpiod_line_settings_set_bias(settings, PullUp));
        Check(gpiod_line_settings_set_edge_detection(settings, BothEdges));
    });

    public void Dispose() => gpiod_chip_close(_chip);

    private Line Request(int offset, Action<nint> configure)
    {
        nint settings = 0, lines = 0, request = 0;
        try
        {
            configure(settings = NotNull(gpiod_line_settings_new()));
            Check(gpiod_line_config_add_line_settings(lines = NotNull(gpiod_line_config_new()), [offset], 1, settings));
            gpiod_request_config_set_consumer(request = NotNull(gpiod_request_config_new()), "hark");
            return new Line(NotNull(gpiod_chip_request_lines(_chip, request, lines)), offset);
        }
        finally
        {
            gpiod_request_config_free(request);
            gpiod_line_config_free(lines);
            gpiod_line_settings_free(settings);
        }
    }

    [LibraryImport(Library, SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint gpiod_chip_open(string path);

    [LibraryImport(Library)]
    private static partial void gpiod_chip_close(nint chip);

    [LibraryImport(Library, SetLastError = true)]
    private static partial nint gpiod_chip_get_info(nint chip);

    [LibraryImport(Library)]
    private static partial nint gpiod_chip_info_get_label(nint info);

    [LibraryImport(Library)]
    private static partial nuint gpiod_chip_info_get_num_lines(nint info);

    [LibraryImport(Library)]
    private static partial void gpiod_chip_info_free(nint info);

    [LibraryImport(Library, SetLastError = true)]
    private static partial nint gpiod_chip_request_lines(nint chip, nint request, nint lines);

    [LibraryImport(Library, SetLastError = true)]
    private static partial nint gpiod_line_settings_new();

    [LibraryImport(Library, SetLastError = true)]
    private static partial int gpiod_line_settings_set_direction(nint settings, int direction);

    [LibraryImport(Library, SetLastError = true)]
    private static partial int gpiod_line_settings_set_output_value(nint settings, int value);

    [LibraryImport(Library, SetLastError = true)]
    private static partial int gpiod_line_settings_set_bias(nint settings, int bias);

    [LibraryImport(Library, SetLastError = true)]
    private static partial int gpiod_line_settings_set_edge_detection(nint settings, int edges);

    [LibraryImport(Library)]
    private static partial void gpiod_line_settings_free(nint settings);

    [LibraryImport(Library, SetLastError = true)]
    private static partial nint gpiod_line_config_new();

    [LibraryImport(Library, SetLastError = true)]
    private static partial int gpiod_line_config_add_line_settings(
        nint lines, ReadOnlySpan<int> offsets, nuint count, nint settings);

    [LibraryImport(Library)]
    private static partial void gpiod_line_config_free(nint lines);

    [LibraryImport(Library, SetLastError = true)]
    private static partial nint gpiod_request_config_new();

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial void gpiod_request_config_set_consumer(nint request, string consumer);

    [LibraryImport(Library)]
    private static partial void gpiod_request_config_free(nint request);

    [LibraryImport(Library, SetLastError = true)]
    private static partial int gpiod_line_request_get_value(nint request, int offset);

    [LibraryImport(Library, SetLastError = true)]
    private static partial int gpiod_line_request_set_value(nint request, int offset, int value);

    [LibraryImport(Library, SetLastError = true)]
    private static partial int gpiod_line_request_wait_edge_events(nint request, long nanoseconds);

    [LibraryImport(Library, SetLastError = true)]
    private static partial int gpiod_line_request_read_edge_events(nint request, nint buffer, nuint most);

    [LibraryImport(Library)]
    private static partial void gpiod_line_request_release(nint request);

    [LibraryImport(Library, SetLastError = true)]
    private static partial nint gpiod_edge_event_buffer_new(nuint capacity);

    [LibraryImport(Library)]
    private static partial void gpiod_edge_event_buffer_free(nint buffer);

    private sealed class Line(nint request, int offset) : IGpioLine
    {
        private readonly nint _edges = NotNull(gpiod_edge_event_buffer_new(EdgesAtOnce));

        public bool IsHigh
        {
            get => Check(gpiod_line_request_get_value(request, offset)) != 0;
            set => Check(gpiod_line_request_set_value(request, offset, value ? 1 : 0));
        }

        public void WaitForEdge(TimeSpan timeout)
        {
            if (Check(gpiod_line_request_wait_edge_events(request, (long)timeout.TotalNanoseconds)) > 0)
            {
                Check(gpiod_line_request_read_edge_events(request, _edges, EdgesAtOnce));
            }
        }

        public void Dispose()
        {
            gpiod_line_request_release(request);
            gpiod_edge_event_buffer_free(_edges);
        }
    }
}
