using System.Text;
using System.Text.Unicode;
using Hark.Grammars.Syntax;
using Hark.IO.Files;
using Hark.IO.Text;

namespace Hark.Grammars.Formats;

/// <summary>Reads a grammar as text. If it is not Unicode, its first line or its language gives the encoding.</summary>
internal static class GrammarText
{
    public static string Read(string path, string? language) =>
        Decode(InputFile.ReadAllBytes(path, Limits.FileBytes), path, language);

    public static string Read(Stream stream, string name) =>
        Decode(InputFile.ReadAllBytes(stream, name, Limits.FileBytes), name, language: null);

    private static string Decode(byte[] bytes, string path, string? language)
    {
        ForeignFiles.Refuse(bytes, path);
        if (Utf8.IsValid(bytes))
        {
            return TextFile.Decode(bytes, path);
        }

        // A stray "©" in a comment does no harm. The scanner refuses such a byte wherever it would matter.
        string head = Encoding.Latin1.GetString(bytes.AsSpan(0, Math.Min(bytes.Length, 200))).TrimStart();
        Encoding? lenient = HasHeader(head) ? CommonCodePages.AgreedOn(bytes) ?? Encoding.UTF8 : null;
        Encoding? declared = DeclaredEncoding(head.Split(';', '>', '\n')[0], path);
        return TextFile.Decode(bytes, path, declared ?? LanguageTag.Chosen(language)?.Legacy ?? lenient);
    }

    private static bool HasHeader(string text) =>
        text.StartsWith("#JSGF", StringComparison.OrdinalIgnoreCase)
        || text.StartsWith("#ABNF", StringComparison.Ordinal);

    private static Encoding? DeclaredEncoding(string head, string path)
    {
        string? name = head.Split([' ', '\t', '\r', '=', '"', '\'', '?'], StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["<", "xml", "version", _, "encoding", var declared, ..] => declared,
            [_, _, var declared, ..] when HasHeader(head) => declared,
            _ => null,
        };

        // JSGF files carry Java's names: ISO8859_2, Cp1250, SJIS.
        string? standard =
            name?.ToUpperInvariant().Replace('_', '-').Replace("ISO8859", "ISO-8859").Replace("CP125", "WINDOWS-125");
        return standard switch
        {
            null or ['U', 'T', 'F', ..] or "ASCII" or "US-ASCII" => null,
            "ISO-8859-1" or "LATIN1" or "LATIN-1" => CodePagesEncodingProvider.Instance.GetEncoding(1252),
            _ => CodePagesEncodingProvider.Instance.GetEncoding(standard)
                ?? CodePagesEncodingProvider.Instance.GetEncoding(name!)
                ?? throw new Place(path, 1, head.IndexOf(name!, StringComparison.Ordinal) + 1)
                    .Error($"unknown encoding \"{name}\". Save the file as UTF-8."),
        };
    }
}
