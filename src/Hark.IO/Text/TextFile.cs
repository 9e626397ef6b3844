using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Hark.IO.Files;

namespace Hark.IO.Text;

/// <summary>The one place where users' bytes become text. Every kind of line end comes back as "\n".</summary>
internal static class TextFile
{
    public const int MaxBytes = 128 << 20;

    /// <summary>The longest line of a stream, which is held until it ends.</summary>
    public const int MaxLineBytes = 4 << 20;

    public static string Read(string path, Encoding? legacy = null, int maxBytes = MaxBytes) =>
        Decode(InputFile.ReadAllBytes(path, maxBytes), path, legacy);

    /// <summary>
    /// Reads UTF-8, UTF-16 and UTF-32. Other bytes are read as <paramref name="legacy"/>, when the file or its
    /// language says what they are. Otherwise they are refused, unless the common code pages all read them alike.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string name, Encoding? legacy = null)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, _, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ when bytes.Contains((byte)0) => throw NotText(name),
            _ => legacy ?? CommonCodePages.AgreedOn(bytes) ?? throw NotUnicode(bytes, name),
        };
        string text = encoding is LanguageEncoding choice ? choice.Read(bytes, name) : encoding.GetString(bytes);
        return text.Contains('\0') ? throw NotText(name) : Tidy(text);
    }

    /// <summary>The text without a byte-order mark, and with "\n" for every line end.</summary>
    public static string Tidy(string text) => text.TrimStart('\uFEFF').Replace("\r\n", "\n").Replace('\r', '\n');

    /// <summary>Refuses too many lines, or one too long, before decoding them has taken time and memory.</summary>
    public static void CheckLines(ReadOnlySpan<byte> bytes, string name, int maxLines, int maxLineBytes)
    {
        byte end = bytes.Contains((byte)'\n') ? (byte)'\n' : (byte)'\r';
        if (Math.Max(bytes.Count((byte)'\n'), bytes.Count((byte)'\r')) > maxLines)
        {
            throw new HarkException(name, $"the file has more than the limit of {maxLines} lines.");
        }

        // Each step jumps to the last line end that is near enough.
        for (int at = 0; bytes.Length - at > maxLineBytes;)
        {
            at += bytes.Slice(at, maxLineBytes + 1).LastIndexOfAny("\r\n"u8) is >= 0 and int last
                ? last + 1
                : throw LineTooLong(name, maxLineBytes, bytes[..at].Count(end) + 1);
        }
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
        using var input = new LineReader(stream, MaxLineBytes);
        int number = 1;
        for (; input.TryRead(out ReadOnlyMemory<byte> line); number++)
        {
            if (line.Length > MaxLineBytes)
            {
                throw LineTooLong(name, MaxLineBytes, number);
            }

            if (Utf8.IsValid(line.Span) && !line.Span.Contains((byte)0))
            {
                yield return Encoding.UTF8.GetString(line.Span).TrimStart('\uFEFF');
                continue;
            }

            using var rest = new StringReader(DecodeRest());
            while (rest.ReadLine() is { } text)
            {
                yield return text;
            }

            break;
        }

        string DecodeRest()
        {
            try
            {
                return Decode(InputFile.ReadAllBytes(stream, name, MaxBytes, input.FromLastLine), name, legacy);
            }
            catch (HarkException e) when (e.Line > 0)
            {
                throw new HarkException(name, e.Cause, number - 1 + e.Line);
            }
        }
    }

    private static HarkException LineTooLong(string name, int maxBytes, int line) =>
        new(name, $"the line is longer than the limit of {maxBytes} bytes.", line);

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
            $"byte 0x{bytes[at]:X2} is not UTF-8. The file is in a legacy code page such as Windows-1252, "
                + "Windows-1250, Windows-1257 or ISO-8859-2, which read it differently. Save it as UTF-8.",
            bytes[..at].Count((byte)'\n') + 1);
    }
}
