using System.Globalization;
using System.Text;
using Hark.Phonetics.Files;

namespace Hark.Phonetics.Lexicons;

/// <summary>
/// Reads pronouncing dictionaries: CMU (<c>WORD(1)  W ER1 D</c>), Sphinx (<c>word(2) W ER D</c>), HTK
/// (<c>WORD [OUTPUT] 0.5 w er d sp</c>) and tab-separated (word, phones, lemma). One file may mix them.
/// </summary>
internal sealed class DictionaryReader
{
    private readonly string _file;
    private readonly IReadOnlyCollection<string>? _phoneSet;

    // Each spelling of a phone that has been seen, so that a million entries share a few strings.
    private readonly Dictionary<string, string> _phones = [];
    private int _line;

    private DictionaryReader(string file, IReadOnlyCollection<string>? phoneSet) => (_file, _phoneSet) = (file, phoneSet);

    /// <summary>
    /// The file's entries in order. Given <paramref name="phones"/>, each phone must be one of them, apart from its
    /// letter case and a stress digit; otherwise phones stay as they are written.
    /// </summary>
    public static List<DictionaryEntry> Read(string path, IReadOnlyCollection<string>? phones = null)
    {
        byte[] bytes = InputFile.ReadAllBytes(path, TextFile.MaxBytes);

        // CMU's own releases, which start with this comment, are in Latin-1.
        Encoding? legacy = bytes.AsSpan().StartsWith(";;; # CMUdict"u8) ? Encoding.Latin1 : null;
        return Parse(TextFile.Decode(bytes, path, legacy), path, phones);
    }

    public static List<DictionaryEntry> Parse(string text, string name, IReadOnlyCollection<string>? phones = null)
    {
        var reader = new DictionaryReader(name, phones);
        var lines = TextFile.Lines(text).Where(line => !IsComment(line.Text.AsSpan().Trim()));

        // A third column is a lemma or a note, unless the file puts tabs between all its phones.
        bool hasColumns = lines.Any(line => line.Text.Trim().Split('\t').Skip(1).Any(cell => cell.Trim().Contains(' ')));
        return [.. lines.Select(line => reader.Entry(line.Text.Trim(), line.Number, hasColumns))];
    }

    public static void RequireFewVariants(DictionaryEntry entry, int count)
    {
        if (count > DictionaryEntry.MaxVariants)
        {
            throw new HarkException(
                entry.File, $"\"{entry.Word}\" has more than {DictionaryEntry.MaxVariants} pronunciations.", entry.Line);
        }
    }

    // CMUdict has words such as "#HASH-MARK" and ";SEMI-COLON", so one mark alone does not start a comment.
    private static bool IsComment(ReadOnlySpan<char> line) =>
        line is [';', ';', ..] or ['#', '#' or ' ', ..] or [';', ' ', ..] or ['/', '/', ..] or ['#'];

    private static bool IsNumber(string text) => text is [>= '0' and <= '9' or '.', ..]
        && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    // A bare digit may be a phone, as in SAMPA; a probability has a decimal point.
    private static bool IsProbability(string text) => text.Contains('.') && IsNumber(text);

    private static string[] Fields(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private DictionaryEntry Entry(string line, int number, bool hasColumns)
    {
        _line = number;
        (string word, string rest) = SplitOffWord(line);
        string? lemma = null;
        if (hasColumns && line.AsSpan(0, line.Length - rest.Length + Math.Min(rest.Length, 1)).Contains('\t'))
        {
            string[] cells = [.. rest.Split('\t', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .SkipWhile(cell => IsProbability(cell) || cell is ['[', .., ']'] && !cell.Contains(' '))];
            (rest, lemma) = (cells.FirstOrDefault(""), cells.ElementAtOrDefault(1));
        }

        word = WithoutVariantNumber(word);
        Require(word.Length > 0, "the line has no word.");
        Require(word.Length <= DictionaryEntry.MaxLetters, $"the word is longer than {DictionaryEntry.MaxLetters} letters.");
        return new DictionaryEntry(word, Phones(word, rest), number) { File = _file, Lemma = lemma };
    }

    private static (string Word, string Remainder) SplitOffWord(string line)
    {
        // HTK quotes words that hold spaces. CMUdict's "'EM" and "\"QUOTE" merely start with a quotation mark.
        int close = line[0] == '"' ? line.IndexOf('"', 1) : -1;
        if (close > 1 && close + 1 < line.Length && char.IsWhiteSpace(line[close + 1]))
        {
            return (Unescape(line[1..close]), line[(close + 1)..]);
        }

        int end = line.IndexOf('\t') is > 0 and int tab && !line.AsSpan(0, tab).ContainsAny('[', '#')
            ? tab
            : line.AsSpan().IndexOfAny(" \t\u00A0");
        return end < 0 ? (line, "") : (Unescape(line[..end].TrimEnd()), line[end..]);
    }

    // HTK writes a backslash before a leading quote, and bytes outside ASCII as a backslash and three octal digits.
    private static string Unescape(string word)
    {
        if (!word.Contains('\\'))
        {
            return word;
        }

        List<byte> bytes = [];
        for (ReadOnlySpan<byte> rest = Encoding.UTF8.GetBytes(word); !rest.IsEmpty;)
        {
            (int value, int length) = rest switch
            {
                [(byte)'\\', >= 48 and <= 51, >= 48 and <= 55, >= 48 and <= 55, ..] =>
                    (((rest[1] & 7) << 6) | ((rest[2] & 7) << 3) | (rest[3] & 7), 4),
                [(byte)'\\', (byte)'\\' or (byte)'\'' or (byte)'"', ..] => (rest[1], 2),
                _ => (rest[0], 1),
            };
            bytes.Add((byte)value);
            rest = rest[length..];
        }

        return (System.Text.Unicode.Utf8.IsValid([.. bytes]) ? Encoding.UTF8 : Encoding.Latin1).GetString([.. bytes]);
    }

    private static string WithoutVariantNumber(string word) =>
        word.EndsWith(')') && word.LastIndexOf('(') is > 0 and int open
        && open < word.Length - 2 && !word.AsSpan()[(open + 1)..^1].ContainsAnyExceptInRange('0', '9')
            ? word[..open]
            : word;

    private string[] Phones(string word, string text)
    {
        text = text.TrimStart();
        if (text.StartsWith('['))
        {
            int close = text.IndexOf(']');
            Require(close > 0, $"the \"[\" after \"{word}\" is never closed.");
            text = text[(close + 1)..];
        }

        ReadOnlySpan<string> fields = Fields(text);
        fields = fields.IndexOf("#") is >= 0 and int comment ? fields[..comment] : fields;
        if (fields is [var first, ..] && (IsProbability(first) || (first == "1" && _phoneSet?.Contains("1") == false)))
        {
            fields = fields[1..];
        }

        // HTK ends words with a short pause. The decoder allows one after every word anyway.
        if (fields is [_, .., "sp"] && _phoneSet?.Contains("sp") == false)
        {
            fields = fields[..^1];
        }

        Require(!fields.IsEmpty, $"\"{word}\" has no phones. Write the word, then its phones with spaces between them.");
        Require(fields.Length <= DictionaryEntry.MaxPhones, $"\"{word}\" has more than {DictionaryEntry.MaxPhones} phones.");
        return Array.ConvertAll(fields.ToArray(), phone => Phone(word, phone));
    }

    private string Phone(string word, string written)
    {
        if (!_phones.TryGetValue(written, out string? phone))
        {
            string composed = Spelling.Compose(written);
            phone = _phoneSet is null ? written : Find(written) ?? Find(composed)
                ?? (written is [_, .., >= '0' and <= '2'] ? Find(written[..^1]) : null);
            _phones[written] = phone ?? throw new HarkException(
                _file,
                $"\"{word}\" uses the phone \"{written}\", which the model lacks. Its phones are: " +
                $"{string.Join(' ', _phoneSet!.Take(100))}{(_phoneSet!.Count > 100 ? " ..." : ".")}",
                _line);
        }

        return phone;
    }

    private string? Find(string phone) => _phoneSet!.Contains(phone)
        ? phone
        : _phoneSet!.Where(known => known.Equals(phone, StringComparison.OrdinalIgnoreCase)).ToArray() is [var only] ? only : null;

    private void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new HarkException(_file, otherwise, _line);
        }
    }
}
