using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Hark.Phonetics.Files;

/// <summary>The one place where users' bytes become text. Every kind of line end comes back as "\n".</summary>
internal static class TextFile
{
    public const int MaxBytes = 128 << 20;

    public static string Read(string path, Encoding? legacy = null) =>
        Decode(InputFile.ReadAllBytes(path, MaxBytes), path, legacy);

    /// <summary>
    /// Reads UTF-8, UTF-16 and UTF-32. Other bytes are read as <paramref name="legacy"/>, when the file or its
    /// language says what they are, and refused otherwise.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string name, Encoding? legacy = null)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, _, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ when bytes.Contains((byte)0) => throw NotText(name),
            _ => legacy ?? throw NotUnicode(bytes, name),
        };
        string text = encoding is LanguageEncoding choice ? choice.Read(bytes, name) : encoding.GetString(bytes);
        text = text.TrimStart('\uFEFF');
        return text.Contains('\0') ? throw NotText(name) : text.Replace("\r\n", "\n").Replace('\r', '\n');
    }

    /// <summary>The lines that are not blank, each with its number from 1.</summary>
    public static IEnumerable<(string Text, int Number)> Lines(string text)
    {
        using var reader = new StringReader(text);
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            if (!string.IsNullOrWhiteSpace(line))
            {
                yield return (line, number);
            }
        }
    }

    /// <summary>
    /// The lines of a stream. Those in UTF-8 come as they arrive; at the first that is not, the rest is read to its
    /// end, because only the whole of it tells its encoding.
    /// </summary>
    public static IEnumerable<string> StreamLines(Stream stream, string name, Encoding? legacy = null)
    {
        using var input = new BufferedStream(stream);
        var line = new List<byte>();
        for (int linesBefore = 0, next = 0; next >= 0; linesBefore++, line.Clear())
        {
            while (line is not [.., (byte)'\n'] && (next = input.ReadByte()) >= 0)
            {
                line.Add(line.Count < MaxBytes ? (byte)next : throw new HarkException(name, "a line is too long."));
            }

            byte[] bytes = [.. line];
            if (!Utf8.IsValid(bytes) || bytes.Contains((byte)0))
            {
                bytes = [.. bytes, .. InputFile.ReadAllBytes(input, name, MaxBytes)];
            }

            using var reader = new StringReader(DecodeFrom(linesBefore, bytes));
            while (reader.ReadLine() is { } text)
            {
                yield return text;
            }
        }

        string DecodeFrom(int linesBefore, byte[] bytes)
        {
            try
            {
                return Decode(bytes, name, legacy);
            }
            catch (HarkException e) when (e.Line > 0)
            {
                throw new HarkException(name, e.Cause, linesBefore + e.Line);
            }
        }
    }

    private static HarkException NotText(string name) => new(name, "this is not a text file: it holds zero bytes.");

    private static HarkException NotUnicode(ReadOnlySpan<byte> bytes, string name)
    {
        int at = 0;
        while (Rune.DecodeFromUtf8(bytes[at..], out _, out int length) == OperationStatus.Done)
        {
            at += length;
        }

        return new HarkException(
            name,
            $"byte 0x{bytes[at]:X2} is not UTF-8; the file is probably in a legacy code page such as Windows-1252, " +
            "Windows-1250, Windows-1257 or ISO-8859-2. Save it as UTF-8.",
            bytes[..at].Count((byte)'\n') + 1);
    }
}
