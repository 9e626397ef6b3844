using System.Buffers;
using System.Globalization;
using Hark.Core.Signal;
using Hark.IO.Files;

namespace Hark.IO.Audio;

/// <summary>Streams a file or a pipe as mono samples on the 16-bit scale of ±32768, in flat memory.</summary>
internal sealed class AudioReader : IDisposable
{
    public const string StandardInput = "-";

    /// <summary>The longest recording that <see cref="ReadAll"/> holds in memory: over an hour at 16 kHz.</summary>
    public const int MaxWholeSamples = 1 << 26;

    private const int BufferBytes = 32768;

    private readonly string _name;
    private readonly Stream _source;
    private readonly bool _leaveOpen;
    private readonly PcmDecoder _decoder;
    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(BufferBytes);
    private ReadOnlyMemory<byte> _undecoded;
    private Ffmpeg? _ffmpeg;
    private long? _statedBytes;
    private long _readBytes;

    private AudioReader(Stream source, string name, PcmFormat? raw, int? channel, bool leaveOpen = false)
    {
        (_source, _name, _leaveOpen) = (source, name, leaveOpen);
        try
        {
            PcmFormat format = ReadHeader(raw);
            _decoder = new PcmDecoder(format, format.CheckedChannel(channel, name));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public PcmFormat Format => _decoder.Format;

    public int SampleRate => Format.SampleRate;

    /// <summary>Once <see cref="Read"/> has returned 0: a line that says the file was cut off, or null.</summary>
    public string? Warning { get; private set; }

    /// <summary>
    /// Opens a file, or standard input for "-". Input without a WAV header is taken to be in the format
    /// <paramref name="raw"/> when one is given. With no <paramref name="channel"/>, the speech is followed.
    /// </summary>
    public static AudioReader Open(string path, PcmFormat? raw = null, int? channel = null) => path == StandardInput
        ? Open(Console.OpenStandardInput(), "standard input", raw, channel)
        : Open(InputFile.Open(path), path, raw, channel);

    /// <summary>Reads from a stream, which the reader then owns.</summary>
    public static AudioReader Open(Stream stream, string name, PcmFormat? raw = null, int? channel = null) =>
        new(stream, name, raw, channel);

    /// <summary>Reads from a stream, which stays the caller's.</summary>
    public static AudioReader Borrow(Stream stream, string name, PcmFormat raw) =>
        new(stream, name, raw, channel: null, leaveOpen: true);

    /// <summary>A whole recording, resampled to <paramref name="sampleRate"/>.</summary>
    public static float[] ReadAll(string path, int sampleRate, Action<string>? warn = null)
    {
        using AudioReader reader = Open(path);
        float[] samples = reader.ReadToEnd();
        if (reader.Warning is not null)
        {
            warn?.Invoke(reader.Warning);
        }

        return reader.SampleRate == sampleRate ? samples : Resampler.Convert(samples, reader.SampleRate, sampleRate);
    }

    /// <summary>Waits for at least one sample and returns how many it wrote, or 0 at the end.</summary>
    public int Read(Span<float> samples)
    {
        int written = 0;
        while (written == 0 && !samples.IsEmpty && (!_undecoded.IsEmpty || Refill()))
        {
            written = _decoder.Decode(_undecoded.Span, samples, out int consumed);
            _undecoded = _undecoded[consumed..];
        }

        return written;
    }

    /// <summary>The remaining samples, at the reader's own rate.</summary>
    public float[] ReadToEnd()
    {
        long expected = _source.CanSeek ? _source.Length / Format.FrameBytes : 0;
        var samples = new ArrayBufferWriter<float>((int)Math.Min(expected, MaxWholeSamples / 16) + 1);
        for (int read; (read = Read(samples.GetSpan())) > 0;)
        {
            samples.Advance(read);
            if (samples.WrittenCount >= MaxWholeSamples)
            {
                throw new HarkException(_name, $"the recording passes the limit of {MaxWholeSamples} samples.");
            }
        }

        return samples.WrittenSpan.ToArray();
    }

    public void Dispose()
    {
        if (_buffer.Length > 0)
        {
            _ffmpeg?.Dispose();
            (_leaveOpen ? null : _source)?.Dispose();
            ArrayPool<byte>.Shared.Return(_buffer);
            (_buffer, _undecoded) = ([], default);
        }
    }

    private PcmFormat ReadHeader(PcmFormat? raw)
    {
        ReadOnlySpan<byte> signature = ReadSignature(_source);
        if (WavHeader.Matches(signature))
        {
            var header = new WavHeader(_source, signature, _name);
            _statedBytes = header.DataBytes;
            return header.Format ?? (_source is FileStream { CanSeek: true }
                ? Decompress("compressed WAV", signature)
                : throw new HarkException(_name, "compressed WAV cannot be read from a pipe. Name the file instead."));
        }

        if (raw is not null)
        {
            _undecoded = _buffer.AsMemory(0, signature.Length);
            return raw;
        }

        return Decompress(Ffmpeg.Identify(signature) ?? throw NotAudio(signature), signature);
    }

    private PcmFormat Decompress(string formatName, ReadOnlySpan<byte> start)
    {
        _ffmpeg = new Ffmpeg(_name, formatName, _source is FileStream { CanSeek: true } ? null : _source, [.. start]);
        _statedBytes = null;
        ReadOnlySpan<byte> signature = ReadSignature(_ffmpeg.Output);
        return WavHeader.Matches(signature)
            ? new WavHeader(_ffmpeg.Output, signature, _name).Format!
            : throw new HarkException(_name, $"ffmpeg cannot decode this {formatName} file: {_ffmpeg.Complaint()}");
    }

    private ReadOnlySpan<byte> ReadSignature(Stream stream)
    {
        Span<byte> signature = _buffer.AsSpan(0, WavHeader.SignatureBytes);
        return signature[..stream.ReadAtLeast(signature, signature.Length, throwOnEndOfStream: false)];
    }

    private bool Refill()
    {
        int wanted = (int)Math.Min(BufferBytes, (_statedBytes ?? long.MaxValue) - _readBytes);
        int read;
        try
        {
            read = wanted == 0 ? 0 : (_ffmpeg?.Output ?? _source).Read(_buffer, 0, wanted);
        }
        catch (IOException e)
        {
            throw new HarkException(_name, $"cannot read the file: {e.Message}");
        }

        _readBytes += read;
        _undecoded = _buffer.AsMemory(0, read);
        if (read == 0 && _readBytes < _statedBytes)
        {
            Warning =
                $"{_name}: the file is cut off after {Seconds(_readBytes)} of its {Seconds(_statedBytes.Value)} s.";
        }
        else if (read == 0 && _ffmpeg?.Complaint() is { } complaint)
        {
            Warning = _readBytes > 0
                ? $"{_name}: the file is cut off or damaged; ffmpeg says: {complaint}"
                : throw new HarkException(_name, _source is FileStream { CanSeek: true }
                    ? $"ffmpeg cannot decode the file: {complaint}"
                    : $"ffmpeg cannot decode this from a pipe. Name the file instead. It says: {complaint}");
        }

        return read > 0;
    }

    private string Seconds(long bytes) =>
        ((double)bytes / Format.FrameBytes / SampleRate).ToString("0.00", CultureInfo.InvariantCulture);

    private HarkException NotAudio(ReadOnlySpan<byte> signature) => new(_name, signature switch
    {
        [] => "the file is empty.",
        { Length: < WavHeader.SignatureBytes } when WavHeader.Begins(signature) => "the WAV file is cut off.",
        _ => "this is not WAV, FLAC, Ogg, MP3 or M4A audio. If it is raw PCM, state its format: --raw s16le:16000:1.",
    });
}
