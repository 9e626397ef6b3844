namespace Hark.IO.Audio;

/// <summary>Reads WAV or raw samples from a caller's stream, with asynchronous reads only.</summary>
internal sealed class AsyncAudioReader
{
    private const string Name = "the audio stream";
    private const int MaxHeaderBytes = 16 << 20;

    private readonly Stream _source;
    private PcmDecoder _decoder;
    private byte[] _buffer = new byte[4096];
    private ReadOnlyMemory<byte> _undecoded;
    private long _bytesLeft = long.MaxValue;

    private AsyncAudioReader(Stream source, PcmFormat raw) => (_source, _decoder) = (source, new PcmDecoder(raw));

    public int SampleRate => _decoder.Format.SampleRate;

    /// <summary>
    /// Takes the stream to be in the format <paramref name="raw"/>, unless it starts with a WAV header.
    /// </summary>
    public static async ValueTask<AsyncAudioReader> OpenAsync(Stream source, PcmFormat raw, CancellationToken token)
    {
        var reader = new AsyncAudioReader(source, raw);
        bool hasMore = await reader.FillAsync(WavHeader.SignatureBytes, token).ConfigureAwait(false);
        if (hasMore && WavHeader.Matches(reader._undecoded.Span[..WavHeader.SignatureBytes]))
        {
            // The header's length is known only once it has been read, so it is tried on more and more of the stream.
            do
            {
                hasMore = await reader.FillAsync(4 * reader._undecoded.Length, token).ConfigureAwait(false);
            }
            while (!reader.TryReadHeader(isLastTry: !hasMore || reader._undecoded.Length >= MaxHeaderBytes));
        }

        return reader;
    }

    /// <summary>Waits for at least one sample and returns how many it wrote, or 0 at the end.</summary>
    public async ValueTask<int> ReadAsync(Memory<float> samples, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        int written = 0;
        while (written == 0 && _bytesLeft > 0 && await FillAsync(1, token).ConfigureAwait(false))
        {
            int length = (int)Math.Min(_undecoded.Length, _bytesLeft);
            written = _decoder.Decode(_undecoded.Span[..length], samples.Span, out int consumed);
            (_undecoded, _bytesLeft) = (_undecoded[consumed..], _bytesLeft - consumed);
        }

        return written;
    }

    private bool TryReadHeader(bool isLastTry)
    {
        using var start = new MemoryStream(_buffer, 0, _undecoded.Length) { Position = WavHeader.SignatureBytes };
        WavHeader header;
        try
        {
            header = new WavHeader(start, _buffer.AsSpan(0, WavHeader.SignatureBytes), Name);
        }
        catch (HarkException) when (!isLastTry)
        {
            return false;
        }

        _decoder =
            new PcmDecoder(header.Format ?? throw new HarkException(Name, "compressed WAV is read only from files."));
        (_undecoded, _bytesLeft) = (_undecoded[(int)start.Position..], header.DataBytes ?? long.MaxValue);
        return true;
    }

    /// <summary>
    /// Reads until that many bytes wait, or the stream ends. Bytes that already wait lie at the buffer's start.
    /// </summary>
    private async ValueTask<bool> FillAsync(int wanted, CancellationToken token)
    {
        for (int read = -1; read != 0 && _undecoded.Length < wanted;)
        {
            Array.Resize(ref _buffer, Math.Max(_buffer.Length, wanted));

            // Some streams, such as the console's, ignore the token once a read has begun.
            ValueTask<int> reading = _source.ReadAsync(_buffer.AsMemory(_undecoded.Length), token);
            read = reading.IsCompletedSuccessfully
                ? reading.Result
                : await reading.AsTask().WaitAsync(token).ConfigureAwait(false);
            _undecoded = _buffer.AsMemory(0, _undecoded.Length + read);
        }

        return _undecoded.Length >= wanted;
    }
}
