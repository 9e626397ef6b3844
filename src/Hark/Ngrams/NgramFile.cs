using System.IO.Compression;
using Hark.Core.Ngrams;
using Hark.Core.Storage;
using Hark.Phonetics.Files;

namespace Hark.Ngrams;

/// <summary>
/// Opens a language model: ARPA text, plain or gzipped, or a <c>.hark</c> file. The content tells which.
/// </summary>
internal static class NgramFile
{
    private const int MaxBytesInMemory = 1 << 30;

    public static NgramTable Read(string path)
    {
        using FileStream file = InputFile.Open(path);
        using Stream stream = file.CanSeek
            ? file
            : new MemoryStream(InputFile.ReadAllBytes(file, path, MaxBytesInMemory));
        Span<byte> start = stackalloc byte[8];
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        stream.Position = 0;
        return start switch
        {
            [(byte)'H', (byte)'A', (byte)'R', (byte)'K', _, _, 0, 0] =>
                Read(new ModelFile(InputFile.ReadAllBytes(stream, path, MaxBytesInMemory), path)),
            [0x1F, 0x8B, ..] => ReadGzipped(stream, path),
            _ => ArpaReader.Read(TextFile.StreamLines(stream, path), path),
        };
    }

    public static NgramTable Read(ModelFile file) => file.Has(NgramTable.Tag)
        ? NgramTable.Read(file.Read(NgramTable.Tag))
        : throw new HarkException(file.Name, "the file holds no language model. `hark lm pack` adds one.");

    private static NgramTable ReadGzipped(Stream stream, string path)
    {
        using var text = new GZipStream(stream, CompressionMode.Decompress);
        try
        {
            return ArpaReader.Read(TextFile.StreamLines(text, path), path);
        }
        catch (InvalidDataException)
        {
            throw new HarkException(path, "the compressed data is damaged.");
        }
    }
}
