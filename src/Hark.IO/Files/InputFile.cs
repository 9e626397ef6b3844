namespace Hark.IO.Files;

/// <summary>Opens users' files, and turns every failure into a message that names the file and the cause.</summary>
internal static class InputFile
{
    /// <summary>An unbuffered stream over a file or a pipe.</summary>
    public static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new HarkException(path, e switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "no such file.",
                _ when Directory.Exists(path) => "this is a folder, not a file.",
                UnauthorizedAccessException => "no permission to read the file.",
                _ => $"cannot read the file: {e.Message}",
            });
        }
    }

    public static byte[] ReadAllBytes(string path, int maxBytes)
    {
        using FileStream stream = Open(path);
        return ReadAllBytes(stream, path, maxBytes);
    }

    /// <summary>The rest of a stream, after the bytes <paramref name="start"/> that were already taken.</summary>
    public static byte[] ReadAllBytes(Stream stream, string name, int maxBytes, ReadOnlySpan<byte> start = default)
    {
        // A pipe has no length, and a file may grow. Blocks hold the excess, since doubling would take twice the limit.
        long known = start.Length + (stream.CanSeek ? Math.Max(0, stream.Length - stream.Position) : 0);
        byte[] bytes = new byte[known <= maxBytes ? known : throw TooLarge()];
        start.CopyTo(bytes);
        int length = start.Length + Fill(bytes.AsSpan(start.Length));
        List<byte[]> excess = [];
        Span<byte> block = stackalloc byte[16384];
        for (int read = block.Length; read == block.Length; length += read)
        {
            read = Fill(block);
            excess.Add(read <= maxBytes - length ? block[..read].ToArray() : throw TooLarge());
        }

        Array.Resize(ref bytes, length);
        foreach (byte[] some in Enumerable.Reverse(excess))
        {
            some.CopyTo(bytes, length -= some.Length);
        }

        return bytes;

        int Fill(Span<byte> buffer)
        {
            try
            {
                return stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            }
            catch (IOException e)
            {
                throw new HarkException(name, $"cannot read the file: {e.Message}");
            }
        }

        HarkException TooLarge() => new(name, $"the file is larger than the limit of {maxBytes >> 20} MB.");
    }
}
