using System.Text;
using System.Text.Unicode;
using Hark.IO.Files;
using Hark.IO.Text;
using Hark.Phonetics.Lexicons;

namespace Hark.Training.Import.Sphinx;

/// <summary>
/// Reads the dictionary that comes with a Sphinx model, which names no encoding and may have stray lines.
/// </summary>
internal static class SphinxDictionary
{
    private const int SampleBytes = 1 << 20;

    // Code pages, each with the commonest letters outside ASCII of a language that is written in it.
    private static readonly (int CodePage, string Letters)[] Candidates =
    [
        (1252, "éèàêçâîôûëï"), (1252, "äöüß"), (1252, "áéíóúñü"), (1252, "ãçáéíóõêâú"), (1252, "àèéìòù"),
        (1252, "åäöæø"),
        (1251, "оеаинтсрвл"), (20866, "оеаинтсрвл"), (866, "оеаинтсрвл"), (1253, "αοιετσνηυρ"),
        (1250, "áíéýčěšžřůúľťô"), (28592, "áíéýčěšžřůúľťô"), (1250, "ąćęłńóśźż"), (28592, "ąćęłńóśźż"),
        (1257, "ąčęėįšųūž"), (1254, "çğıöşü"), (1256, "اليمونرتبه"),
    ];

    /// <summary>The entries that the model has the phones for. As in Sphinx, the others are passed over.</summary>
    /// <param name="path">The file.</param>
    /// <param name="phones">The model's phones.</param>
    /// <param name="encoding">The name of its encoding, if that is known and is not Unicode.</param>
    /// <param name="warn">Hears which encoding was taken, and what was passed over.</param>
    public static List<DictionaryEntry> Read(
        string path, IReadOnlyList<string> phones, string? encoding, Action<string> warn)
    {
        Encoding? legacy = encoding is null ? null : Named(encoding);
        if (legacy is null && Likeliest(InputFile.ReadAllBytes(path, TextFile.MaxBytes)) is { } likeliest)
        {
            legacy = likeliest;
            warn($"{path}: by its letters this is read as {legacy.WebName}; --encoding names another.");
        }

        (HarkException? first, int skipped) = (null, 0);
        List<DictionaryEntry> entries =
            DictionaryReader.Read(path, phones, legacy, fault => (first, skipped) = (first ?? fault, skipped + 1));
        if (first is not null)
        {
            warn(skipped < entries.Count
                ? $"{skipped} lines are passed over. The first: {first.Message}"
                : throw first);
        }

        return entries;
    }

    private static Encoding? Named(string name) => name.ToUpperInvariant() switch
    {
        "UTF-8" or "UTF8" => Encoding.UTF8,
        "ISO-8859-1" or "LATIN1" or "LATIN-1" => Encoding.Latin1,
        var other => CodePagesEncodingProvider.Instance.GetEncoding(other.Replace("CP125", "WINDOWS-125"))
            ?? throw new HarkException(null, $"unknown encoding \"{name}\". Some are latin1, koi8-r, cp1251 and gbk."),
    };

    /// <summary>A dictionary has so many words that its letters tell its code page. Null for Unicode.</summary>
    private static Encoding? Likeliest(byte[] bytes)
    {
        if (Utf8.IsValid(bytes) || bytes.Contains((byte)0))
        {
            return null;
        }

        // A few damaged lines do not make a file of UTF-8 something else.
        string asUtf8 = Encoding.UTF8.GetString(bytes, 0, Math.Min(bytes.Length, SampleBytes));
        if (asUtf8.Count(c => c is > '\u007F' and not '\uFFFD') > 20 * asUtf8.AsSpan().Count('\uFFFD'))
        {
            return Encoding.UTF8;
        }

        byte[] high = [.. bytes.Where(b => b > 0x7F).Take(SampleBytes)];
        (Encoding encoding, int common) = Candidates
            .Select(candidate =>
                (Encoding: CodePagesEncodingProvider.Instance.GetEncoding(candidate.CodePage)!, candidate.Letters))
            .Select(c => (c.Encoding, Common: c.Encoding.GetString(high).ToLowerInvariant().Count(c.Letters.Contains)))
            .MaxBy(scored => scored.Common);

        // No few letters make up half of Chinese, whose bytes come in pairs.
        return 2 * common < high.Length && high.Length % 2 == 0 && high.Length > bytes.Count(b => b == '\n')
            ? CodePagesEncodingProvider.Instance.GetEncoding("GBK")
            : encoding;
    }
}
