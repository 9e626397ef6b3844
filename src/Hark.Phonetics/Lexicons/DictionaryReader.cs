using System.Globalization;
using System.Text;
using Hark.IO.Files;
using Hark.IO.Text;
using Hark.Phonetics.Words;

namespace Hark.Phonetics.Lexicons;

/// <summary>
/// Reads pronouncing dictionaries: CMU (<c>WORD(1)  W ER1 D</c>), Sphinx (<c>word(2) W ER D</c>), HTK
/// (<c>WORD [OUTPUT] 0.5 w er d sp</c>) and tab-separated (word, phones, lemma). One file may mix them.
/// </summary>
internal sealed class DictionaryReader
{
    public const int MaxLines = 3_000_000;
    private const int MaxLineBytes = 10_000, MaxPhonesShown = 100, MaxTitleLines = 10;
    private const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;

    private readonly string _file;
    private readonly IReadOnlyCollection<string>? _phoneSet;
    private readonly bool _hasColumns, _hasProbabilities;

    // Each spelling of a phone that has been seen, so that a million entries share a few strings.
    private readonly Dictionary<string, string> _phones = [];
    private int _line;

    private DictionaryReader(string file, IReadOnlyCollection<string>? phoneSet, IEnumerable<string> lines)
    {
        (_file, _phoneSet) = (file, phoneSet);

        // A third column is a lemma or a note, unless the file puts tabs between all its phones.
        _hasColumns = lines.Any(line => line.Split('\t', Tidy).Skip(1).Any(cell => cell.Contains(' ')));
        _hasProbabilities = phoneSet?.Contains("1") == false
            || lines.Any(line => line.Contains('.') && Fields(line).Skip(1).Take(2).Any(IsDecimal));
    }

    /// <summary>
    /// The file's entries in order. Given <paramref name="phones"/>, each phone must be one of them, apart from its
    /// letter case and a stress digit; otherwise phones stay as they are written. Given <paramref name="skip"/>, a
    /// faulty line is told to it and passed over.
    /// </summary>
    public static List<DictionaryEntry> Read(
        string path, IReadOnlyCollection<string>? phones = null, Encoding? legacy = null,
        Action<HarkException>? skip = null)
    {
        byte[] bytes = InputFile.ReadAllBytes(path, TextFile.MaxBytes);
        TextFile.CheckLines(bytes, path, MaxLines, MaxLineBytes);

        // CMU's own releases, which start with this comment, are in Latin-1.
        legacy ??= bytes.AsSpan().StartsWith(";;; # CMUdict"u8) ? Encoding.Latin1 : null;
        return Parse(TextFile.Decode(bytes, path, legacy), path, phones, skip);
    }

    public static List<DictionaryEntry> Parse(
        string text, string name, IReadOnlyCollection<string>? phones = null, Action<HarkException>? skip = null)
    {
        var lines = TextFile.Lines(text)
            .Select(line => (Text: line.Text.Trim(), line.Number))
            .Where(line => !IsComment(line.Text));
        lines = BelowHeading(WithTabs(lines));
        var reader = new DictionaryReader(name, phones, lines.Select(line => line.Text));
        List<DictionaryEntry> entries = [];
        foreach ((string line, int number) in lines)
        {
            try
            {
                entries.Add(reader.Entry(line, number));
            }
            catch (HarkException fault) when (skip is not null)
            {
                skip(fault);
            }
        }

        return entries;
    }

    // A spreadsheet saves its columns with commas or semicolons, perhaps below a "sep=" line and a title.
    private static IEnumerable<(string Text, int Number)> WithTabs(IEnumerable<(string Text, int Number)> lines)
    {
        string separators = ",;";
        if (lines.FirstOrDefault()
            .Text?.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', .. { Length: <= 1 } named])
        {
            (lines, separators) = (lines.Skip(1), named);
        }

        foreach (char separator in separators)
        {
            var rows = lines.Select(line => (Text: Columns(line.Text, separator), line.Number));
            int above = rows.Take(MaxTitleLines + 1).ToList().FindIndex(row => HeadingOf(row.Text) is not null);
            above = above < 0 && lines.Skip(1).Any() && IsTitle(lines.First().Text, separator) ? 1 : above;
            if (lines.Skip(above).All(line => IsSeparatedBy(separator, line.Text)))
            {
                // A row with nothing beside its first cell is a title where it comes first.
                return rows.Skip(above).Where(row => row.Text.Length > 0)
                    .SkipWhile(row => IsTitle(row.Text, separator) && row.Text.Contains(' '));
            }
        }

        return lines;

        // Phones are short, and the words of a title are not.
        static bool IsTitle(string line, char separator) =>
            !line.AsSpan().TrimEnd(separator).ContainsAny(separator, '\t') && Fields(line) is var words
            && ((words.Length == 1 && !line.EndsWith(separator)) || words.Skip(1).Any(word => word.Length > 3));

        static string Columns(string line, char separator) => line.Replace(separator, '\t').Trim();
    }

    // CMUdict has words such as "#HASH-MARK" and ";SEMI-COLON", so one mark alone does not start a comment.
    private static bool IsComment(string line) =>
        line is [';', ';' or ' ', ..] or ['#', '#' or ' ', ..] or ['/', '/', ..] or ['`', '`', '`', ..] or "#";

    // Spreadsheets save columns with commas or semicolons. "1,000", ";SEMI-COLON" and comments merely hold one.
    private static bool IsSeparatedBy(char separator, string line) =>
        !line.AsSpan().ContainsAnyExcept(separator)
        || (line.IndexOf(separator) is > 0 and int at && !line.Contains('\t') && !line[..at].Contains(" #")
            && line[at..] is [_, not (>= '0' and <= '9'), ..]);

    // A spreadsheet may have a title above its heading, and may have its phones first.
    private static IEnumerable<(string Text, int Number)> BelowHeading(IEnumerable<(string Text, int Number)> lines)
    {
        foreach ((int above, (string text, _)) in lines.Take(MaxTitleLines + 1).Index())
        {
            if (HeadingOf(text) is { } wordFirst)
            {
                return lines.Skip(above + 1).Select(line => wordFirst
                    ? line
                    : line with { Text = string.Join('\t', line.Text.Split('\t', Tidy).Reverse()) });
            }
        }

        return lines;
    }

    /// <summary>Whether a heading puts the word before its phones; null for a line that is no heading.</summary>
    private static bool? HeadingOf(string line)
    {
        string[] names = Fields(line.Replace("\"", "").ToLowerInvariant());
        return names is ["word" or "words", var second, ..] && NamesPhones(second) ? true
            : names is [var first, "word" or "words"] && NamesPhones(first) ? false
            : null;

        static bool NamesPhones(string name) =>
            name is "phones" or "phonemes" or "pronunciation" or "pronunciations" or "transcription" or "ipa"
                or "arpabet";
    }

    private static bool IsDecimal(string text) => text is [>= '0' and <= '9' or '.', ..] && text.Contains('.')
        && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private static string[] Fields(string text) => text.Split((char[]?)null, Tidy);

    private static string Unquoted(string cell) => cell is ['"', .. var inside, '"'] ? inside.Trim() : cell;

    // A bare digit may be a phone, as in SAMPA.
    private bool IsProbability(string text) => IsDecimal(text) || (text == "1" && _hasProbabilities);

    private DictionaryEntry Entry(string line, int number)
    {
        _line = number;
        (string word, string rest) = Headword.SplitOff(line);
        Require(word.Length > 0, "the line has no word.");
        Require(word.Length <= DictionaryEntry.MaxLetters, $"the word has over {DictionaryEntry.MaxLetters} letters.");
        string? lemma = null;
        if (rest.StartsWith('\t'))
        {
            string[] cells = [.. rest.Split('\t', Tidy).Select(Unquoted)
                .SkipWhile(cell => IsProbability(cell) || (cell is ['[', .., ']'] && !cell.Contains(' ')))
                .TakeWhile(cell => cell is not (['#', ' ', ..] or "#"))];
            (rest, lemma) = AreAllPhones(cells) ? (string.Join(' ', cells), null) : (cells[0], cells[1]);
        }

        return new DictionaryEntry(word, Phones(word, rest), number) { File = _file, Lemma = lemma };
    }

    private bool AreAllPhones(string[] cells) => cells.Length < 2 || !_hasColumns
        || (_phoneSet is null
            ? cells.Length > 2 && !cells.Any(cell => cell.Contains(' '))
            : cells.All(cell => InPhoneSet(cell) is not null));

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
        fields = fields is [var first, ..] && IsProbability(first) ? fields[1..] : fields;

        // HTK ends words with a short pause. The decoder allows one after every word anyway.
        fields = fields is [_, .., "sp"] && _phoneSet?.Contains("sp") == false ? fields[..^1] : fields;
        Require(!fields.IsEmpty, $"\"{word}\" has no phones. Put spaces or tabs between the word and each phone.");
        Require(fields.Length <= DictionaryEntry.MaxPhones, $"\"{word}\" has over {DictionaryEntry.MaxPhones} phones.");
        return Array.ConvertAll(fields.ToArray(), phone => Phone(word, phone));
    }

    private string Phone(string word, string written)
    {
        if (!_phones.TryGetValue(written, out string? phone))
        {
            _phones[written] = phone = _phoneSet is null ? written : InPhoneSet(written) ?? throw new HarkException(
                _file,
                $"\"{word}\" uses the phone \"{written}\", which the model lacks. Its phones are: " +
                string.Join(' ', _phoneSet.Take(MaxPhonesShown)) + (_phoneSet.Count > MaxPhonesShown ? " ..." : "."),
                _line);
        }

        return phone;
    }

    private string? InPhoneSet(string written)
    {
        return Find(written) ?? (written is [_, .., >= '0' and <= '2'] ? Find(written[..^1]) : null);

        // Letter case tells phones apart in SAMPA, so it is ignored only where that leaves no doubt.
        string? Find(string phone) => _phoneSet!.Contains(phone) ? phone
            : _phoneSet!.Where(known => Spelling.Fold(known) == Spelling.Fold(phone)).ToArray() is [var only] ? only
            : null;
    }

    private void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new HarkException(_file, otherwise, _line);
        }
    }
}
