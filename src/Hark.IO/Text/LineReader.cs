namespace Hark.IO.Text;

/// <summary>Cuts a stream, which it owns, at LF, CR and CR LF. It never waits for more than the next line.</summary>
/// <param name="stream">The bytes.</param>
/// <param name="maxLineBytes">A line that has grown past this is handed over unfinished.</param>
internal sealed class LineReader(Stream stream, int maxLineBytes) : IDisposable
{
    private byte[] _buffer = new byte[16384];
    private int _start, _next, _filled;
    private bool _afterReturn, _ended;

    /// <summary>All that has been read from the stream, from the start of the last line on.</summary>
    public ReadOnlySpan<byte> FromLastLine => _buffer.AsSpan(_start.._filled);

    /// <summary>The next line without its end, valid until the next call.</summary>
    public bool TryRead(out ReadOnlyMemory<byte> line)
    {
        _start = _next;
        if (_afterReturn && (_start < _filled || Fill()) && _buffer[_start] == '\n')
        {
            _start++;
        }

        int length = 0, found;
        while ((found = FromLastLine[length..].IndexOfAny("\r\n"u8)) < 0)
        {
            length = FromLastLine.Length;
            if (length > maxLineBytes || !Fill())
            {
                (line, _next, _afterReturn) = (_buffer.AsMemory(_start, length), _filled, false);
                return length > 0;
            }
        }

        line = _buffer.AsMemory(_start, length + found);
        _next = _start + line.Length + 1;
        _afterReturn = _buffer[_next - 1] == '\r';
        return true;
    }

    public void Dispose() => stream.Dispose();

    private bool Fill()
    {
        FromLastLine.CopyTo(_buffer);
        (_start, _filled) = (0, _filled - _start);
        if (_filled == _buffer.Length)
        {
            Array.Resize(ref _buffer, 2 * _filled);
        }

        // A terminal that has said that its input is over would wait again if it were asked again.
        int read = _ended ? 0 : stream.Read(_buffer.AsSpan(_filled));
        (_filled, _ended) = (_filled + read, read == 0);
        return !_ended;
    }
}
