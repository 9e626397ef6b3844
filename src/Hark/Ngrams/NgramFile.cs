using System.IO.Compression;
using System.Text;
using Hark.Core.Ngrams;
using Hark.Core.Storage;
using Hark.IO.Files;
using Hark.IO.Text;

namespace Hark.Ngrams;

/// <summary>
/// Opens a language model: ARPA text, plain or gzipped, or a <c>.hark</c> file. The content tells which.
/// </summary>
internal static class NgramFile
{
    private const int MaxPackedBytes = 1 << 30;

    // Real models shrink about four times. Without a bound, a small file could keep the reader busy for hours.
    private const int MaxExpansion = 100, SmallTextBytes = 1 << 20;

    public static NgramTable Read(string path, Encoding? legacy = null)
    {
        using FileStream file = InputFile.Open(path);
        using Stream stream = file.CanSeek
            ? file
            : new MemoryStream(InputFile.ReadAllBytes(file, path, TextFile.MaxBytes));
        Span<byte> start = stackalloc byte[8];
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        stream.Position = 0;
        return start switch
        {
            [(byte)'H', (byte)'A', (byte)'R', (byte)'K', _, _, 0, 0] =>
                Read(new ModelFile(InputFile.ReadAllBytes(stream, path, MaxPackedBytes), path)),
            [0x1F, 0x8B, ..] => ReadGzipped(stream, path, legacy),
            _ => ArpaReader.Read(TextFile.StreamLines(stream, path, legacy), path),
        };
    }

    public static NgramTable Read(ModelFile file) => file.Has(NgramTable.Tag)
        ? NgramTable.Read(file.Read(NgramTable.Tag))
        : throw new HarkException(file.Name, "the file holds no language model. `hark lm pack` adds one.");

    private static NgramTable ReadGzipped(Stream stream, string path, Encoding? legacy)
    {
        using var text = new GZipStream(stream, CompressionMode.Decompress);
        long expanded = 0;
        try
        {
            return ArpaReader.Read(TextFile.StreamLines(text, path, legacy).Select(Counted), path);
        }
        catch (InvalidDataException)
        {
            throw new HarkException(path, "the compressed data is damaged.");
        }

        string Counted(string line) =>
            (expanded += line.Length + 1) <= SmallTextBytes + (MaxExpansion * stream.Position)
                ? line
                : throw new HarkException(
                    path, $"the text is past the limit of {MaxExpansion} times its compressed size. Unpack it first.");
    }
}
