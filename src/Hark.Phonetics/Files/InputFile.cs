namespace Hark.Phonetics.Files;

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

    public static byte[] ReadAllBytes(Stream stream, string name, int maxBytes)
    {
        long known = stream.CanSeek ? stream.Length : 0;
        using var whole = new MemoryStream(known <= maxBytes ? (int)known : throw TooLarge());
        Span<byte> block = stackalloc byte[16384];
        for (int read; (read = stream.Read(block)) > 0;)
        {
            whole.Write(whole.Length + read <= maxBytes ? block[..read] : throw TooLarge());
        }

        return whole.Length == whole.Capacity ? whole.GetBuffer() : whole.ToArray();

        HarkException TooLarge() => new(name, $"the file is larger than the limit of {maxBytes >> 20} MB.");
    }
}
