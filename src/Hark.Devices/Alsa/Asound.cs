using System.Runtime.InteropServices;

namespace Hark.Devices.Alsa;

/// <summary>The calls into libasound. A negative result is an errno, negated.</summary>
internal static unsafe partial class Asound
{
    public const int PlaybackStream = 0, CaptureStream = 1;
    public const int NonBlocking = 1, NoChannelConversion = 0x20000;
    public const int Interleaved = 3;

    public const int Interrupted = -4;
    public const int Busy = -16;
    public const int Overrun = -32;
    public const int Suspended = -86;

    private const string Library = "libasound.so.2";

    private static readonly Lock Configuration = new();

    /// <summary>Checks that the library is there, and stops it from printing to standard error.</summary>
    public static void Load()
    {
        try
        {
            _ = snd_lib_error_set_handler(&IgnoreMessage);
        }
        catch (DllNotFoundException)
        {
            throw new HarkException(null, OperatingSystem.IsLinux()
                ? "a microphone needs ALSA. Install it: sudo apt install libasound2."
                : "Hark opens microphones only on Linux. Pipe raw PCM into it instead, with --device -.");
        }
    }

    /// <summary>Opens a device afresh: ALSA caches its configuration, and with it the cards that were there.</summary>
    public static int OpenPcm(out nint pcm, string name, int stream, int mode)
    {
        Load();
        lock (Configuration)
        {
            _ = snd_config_update_free_global();
            return snd_pcm_open(out pcm, name, stream, mode);
        }
    }

    public static string Describe(int error) => Marshal.PtrToStringUTF8(snd_strerror(error)) ?? $"error {error}";

    [LibraryImport(Library)]
    public static partial int snd_pcm_nonblock(nint pcm, int nonBlocking);

    [LibraryImport(Library)]
    public static partial int snd_pcm_set_params(
        nint pcm, int format, int access, int channels, int hertz, int mayResample, int latencyMicroseconds);

    [LibraryImport(Library)]
    public static partial nint snd_pcm_writei(nint pcm, ReadOnlySpan<short> buffer, nuint frames);

    [LibraryImport(Library)]
    public static partial int snd_pcm_drain(nint pcm);

    [LibraryImport(Library)]
    public static partial int snd_pcm_close(nint pcm);

    [LibraryImport(Library)]
    public static partial nint snd_pcm_readi(nint pcm, Span<byte> buffer, nuint frames);

    [LibraryImport(Library)]
    public static partial nint snd_pcm_avail(nint pcm);

    [LibraryImport(Library)]
    public static partial int snd_pcm_delay(nint pcm, out nint frames);

    [LibraryImport(Library)]
    public static partial int snd_pcm_recover(nint pcm, int error, int silent);

    [LibraryImport(Library)]
    public static partial nuint snd_pcm_hw_params_sizeof();

    [LibraryImport(Library)]
    public static partial int snd_pcm_hw_params_any(nint pcm, Span<byte> choices);

    [LibraryImport(Library)]
    public static partial int snd_pcm_hw_params_set_rate_resample(nint pcm, Span<byte> choices, uint allowed);

    [LibraryImport(Library)]
    public static partial int snd_pcm_hw_params_set_access(nint pcm, Span<byte> choices, int access);

    [LibraryImport(Library)]
    public static partial int snd_pcm_hw_params_set_format(nint pcm, Span<byte> choices, int format);

    [LibraryImport(Library)]
    public static partial int snd_pcm_hw_params_set_channels_min(nint pcm, Span<byte> choices, ref int channels);

    [LibraryImport(Library)]
    public static partial int snd_pcm_hw_params_set_channels_near(nint pcm, Span<byte> choices, ref int channels);

    [LibraryImport(Library)]
    public static partial int snd_pcm_hw_params_set_rate_min(nint pcm, Span<byte> choices, ref int hertz, nint side);

    [LibraryImport(Library)]
    public static partial int snd_pcm_hw_params_set_rate_near(nint pcm, Span<byte> choices, ref int hertz, nint side);

    [LibraryImport(Library)]
    public static partial int snd_pcm_hw_params_set_period_size_near(
        nint pcm, Span<byte> choices, ref nuint frames, nint side);

    [LibraryImport(Library)]
    public static partial int snd_pcm_hw_params_set_buffer_size_near(nint pcm, Span<byte> choices, ref nuint frames);

    [LibraryImport(Library)]
    public static partial int snd_pcm_hw_params(nint pcm, Span<byte> choices);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int snd_pcm_format_value(string name);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int snd_device_name_hint(int card, string kind, out nint* hints);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial string? snd_device_name_get_hint(nint hint, string field);

    [LibraryImport(Library)]
    public static partial int snd_device_name_free_hint(nint* hints);

    [LibraryImport(Library)]
    private static partial int snd_config_update_free_global();

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int snd_pcm_open(out nint pcm, string name, int stream, int mode);

    [LibraryImport(Library)]
    private static partial nint snd_strerror(int error);

    [LibraryImport(Library)]
    private static partial int snd_lib_error_set_handler(delegate* unmanaged<void> handler);

    [UnmanagedCallersOnly]
    private static void IgnoreMessage()
    {
        // The failing call returns a code too, and a retry every second would flood the log.
    }
}
