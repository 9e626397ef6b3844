using System.Globalization;
using Hark.Core.Signal;

namespace Hark.IO.Audio;

internal enum SampleEncoding
{
    Signed,
    Unsigned,
    Float,
    MuLaw,
    ALaw,
}

/// <summary>How interleaved samples lie in bytes. A frame is one sample of each channel.</summary>
internal sealed record PcmFormat(
    int SampleRate,
    int Channels = 1,
    int SampleBytes = 2,
    SampleEncoding Encoding = SampleEncoding.Signed,
    bool BigEndian = false)
{
    public const int MaxChannels = 64;

    /// <summary>Unused bytes above each sample, which <see cref="SampleBytes"/> includes, as in S24_LE.</summary>
    public int PaddingBytes { get; init; }

    public int FrameBytes => Channels * SampleBytes;

    /// <summary>
    /// Reads "s16le:16000:1": an encoding as ffmpeg or arecord spells it, a rate and a channel count. Any of the three
    /// may be left out, and is then as in this example.
    /// </summary>
    public static PcmFormat Parse(string text)
    {
        var format = new PcmFormat(16000);
        foreach (string part in text.Split([':', ',', ' '], StringSplitOptions.RemoveEmptyEntries))
        {
            format = !int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
                ? format.WithEncoding(part)
                : number <= MaxChannels ? format with { Channels = number } : format with { SampleRate = number };
        }

        return format.Checked(null);
    }

    /// <summary>This format, or an error about <paramref name="source"/> when Hark cannot decode it.</summary>
    public PcmFormat Checked(string? source)
    {
        bool knownWidth = Encoding switch
        {
            SampleEncoding.Float => SampleBytes is 4 or 8,
            SampleEncoding.MuLaw or SampleEncoding.ALaw => SampleBytes is 1,
            _ => SampleBytes is >= 1 and <= 8,
        };
        string? fault = this switch
        {
            { SampleRate: < Resampler.MinRate or > Resampler.MaxRate } =>
                $"the sample rate is {SampleRate} Hz; it must be from {Resampler.MinRate} to {Resampler.MaxRate}.",
            { Channels: < 1 or > MaxChannels } =>
                $"the audio has {Channels} channels; it must have 1 to {MaxChannels}.",
            _ when !knownWidth => $"samples of {SampleBytes * 8L} bits are not supported in this encoding.",
            _ => null,
        };
        return fault is null ? this : throw new HarkException(source, fault);
    }

    /// <summary>The channel, or an error about <paramref name="source"/> when the audio lacks it.</summary>
    public int? CheckedChannel(int? channel, string? source) => channel >= Channels
        ? throw new HarkException(source, $"there is no channel {channel}: " + (Channels == 1
            ? "the audio is mono, and its one channel is 0."
            : $"the audio has the channels 0 to {Channels - 1}."))
        : channel;

    private PcmFormat WithEncoding(string name)
    {
        string plain = name.ToLowerInvariant().Replace("_", "").Replace("-", "");
        bool bigEndian = plain.EndsWith("be", StringComparison.Ordinal);
        (SampleEncoding encoding, int bytes) = (plain is [.. var stem, 'l' or 'b', 'e'] ? stem : plain) switch
        {
            "u8" => (SampleEncoding.Unsigned, 1),
            "u16" => (SampleEncoding.Unsigned, 2),
            "s8" => (SampleEncoding.Signed, 1),
            "s16" => (SampleEncoding.Signed, 2),

            // arecord's S24_LE is padded to four bytes, unlike its S24_3LE and ffmpeg's s24le.
            "s24" => (SampleEncoding.Signed, name.Contains('_') ? 4 : 3),
            "s243" => (SampleEncoding.Signed, 3),
            "s32" => (SampleEncoding.Signed, 4),
            "f32" or "float" => (SampleEncoding.Float, 4),
            "f64" or "float64" => (SampleEncoding.Float, 8),
            "mulaw" or "ulaw" => (SampleEncoding.MuLaw, 1),
            "alaw" => (SampleEncoding.ALaw, 1),
            _ => throw new HarkException(
                null,
                $"\"{name}\" is not a raw audio format. Write ENCODING:RATE:CHANNELS, such as s16le:16000:1, with " +
                "u8, s8, s16le, s24le, s32le, f32le, f64le, their big-endian forms such as s16be, mulaw or alaw."),
        };
        int padding = bytes == 4 && plain.StartsWith("s24", StringComparison.Ordinal) ? 1 : 0;
        return this with { Encoding = encoding, SampleBytes = bytes, BigEndian = bigEndian, PaddingBytes = padding };
    }
}
