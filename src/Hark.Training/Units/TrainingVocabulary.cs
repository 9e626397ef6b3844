using Hark.Phonetics.Languages;
using Hark.Phonetics.Lexicons;
using Hark.Phonetics.Syllables;
using Hark.Training.Corpora;

namespace Hark.Training.Units;

/// <summary>
/// The words of the transcripts and of the user's dictionary, in phones; a whole word is its own phone.
/// </summary>
internal sealed class TrainingVocabulary
{
    private readonly UserDictionary? _pronouncer;

    public TrainingVocabulary(UnitOptions options)
    {
        if (options.Kind == UnitKind.Word)
        {
            Spelling = new UnitSpelling { WholeWords = true };
            return;
        }

        Language? rules = options.DictionaryPath is null
            ? Language.Find(options.Language)
            : FindIfKnown(options.Language);
        string code = UnitSpelling.CodeOf(options.Language ?? UnitSpelling.English);
        List<DictionaryEntry> entries = options.DictionaryPath is { } path
            ? DictionaryReader.Read(path, null, rules?.Legacy)
            : [];
        if (code == UnitSpelling.English && options.DictionaryPath is { } english)
        {
            try
            {
                entries = DictionaryReader.Read(english, Model.English.Acoustics.Phones.Names);
            }
            catch (HarkException) when (options.Language is null)
            {
                // Its phones are not English, so it stands alone.
                code = "";
            }
        }

        code = rules is null && code != UnitSpelling.English ? "" : code;
        _pronouncer = new UserDictionary(
            entries,
            rules?.Pronouncer(options.Alphabet) ?? (code == UnitSpelling.English ? Model.English.Pronouncer : null));
        Syllabifier = rules?.Syllabifier ?? Syllabifier;
        Spelling = new UnitSpelling { Language = code, Alphabet = rules is null ? "" : options.Alphabet ?? "" };
        entries.ForEach(entry => Add(entry.Word));
    }

    /// <summary>Each folded word's pronunciations.</summary>
    public OrderedDictionary<string, string[][]> Words { get; } = [];

    public ISyllabifier Syllabifier { get; } = new OnsetSyllabifier();

    /// <summary>Says where the pronunciations of other words will come from.</summary>
    public UnitSpelling Spelling { get; }

    /// <summary>
    /// The language, or null when Hark has no rules for it, which whole words and dictionaries do not need.
    /// </summary>
    public static Language? FindIfKnown(string? language)
    {
        try
        {
            return Language.Find(language);
        }
        catch (HarkException e) when (e.File is null)
        {
            return null;
        }
    }

    /// <summary>Adds the recordings' words, and gives the recordings whose words can all be said.</summary>
    public Recording[] Admit(Recording[] recordings, TrainingLog log) =>
        log.Sift(
            recordings, recording => Workers.Attempt(() => Array.ConvertAll(recording.Words, Add)).Error?.Cause);

    private string[][] Add(string word)
    {
        string folded = Phonetics.Words.Spelling.Fold(word);
        if (Words.TryGetValue(folded, out string[][]? known))
        {
            return known;
        }

        string[][] ways = folded.Length > DictionaryEntry.MaxLetters ? []
            : _pronouncer is null ? [[folded]]
            : [.. _pronouncer.Pronounce(word).Select(way => way.Phones.ToArray())
                .Where(phones => phones.Length is > 0 and <= DictionaryEntry.MaxPhones)];
        return Words[folded] = ways.Length > 0 ? ways : throw Recognition.ModelLexicon.Unpronounceable(word);
    }
}
