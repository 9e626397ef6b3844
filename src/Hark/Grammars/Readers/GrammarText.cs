using System.Text;
using System.Text.Unicode;
using Hark.Phonetics.Files;

namespace Hark.Grammars.Readers;

/// <summary>Reads a grammar file as text, in the encoding that its first line declares if it is not Unicode.</summary>
internal static class GrammarText
{
    public static string Read(string path)
    {
        byte[] bytes = InputFile.ReadAllBytes(path, Limits.FileBytes);
        return TextFile.Decode(bytes, path, Utf8.IsValid(bytes) ? null : DeclaredEncoding(bytes, path));
    }

    private static Encoding? DeclaredEncoding(byte[] bytes, string path)
    {
        string head = Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 200)).TrimStart().Split(';', '>', '\n')[0];
        string? name = head.Split([' ', '\t', '\r', '=', '"', '\'', '?'], StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["<", "xml", "version", _, "encoding", var declared, ..] => declared,
            [var magic, _, var declared, ..] when magic.ToUpperInvariant() is "#JSGF" or "#ABNF" => declared,
            _ => null,
        };

        // JSGF files carry Java's names: ISO8859_2, Cp1250, SJIS.
        string? standard = name?.ToUpperInvariant().Replace('_', '-').Replace("ISO8859", "ISO-8859").Replace("CP125", "WINDOWS-125");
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
