using Hark.Core.Storage;
using Hark.Phonetics.Syllables;

namespace Hark.Phonetics.Languages;

// The section "UNIT", which trained models have: how words that their lexicon lacks are spelt in their units.
//
//   i32       1 when the units are whole words
//   text      the language's code; empty when the phones came from a dictionary alone
//   text      the language's alphabet; empty for its first
//   texts     the syllables that have HMMs, commonest first, as phones with spaces between them
//   i32       1 when those syllables may stand for parts of others
//   texts, twice   the phones that are mapped, then what each becomes
//   i32       1 when the phones that end a syllable are mapped too

/// <summary>Rewrites pronunciations from a language's phones into the units of a trained model. Immutable.</summary>
internal sealed record UnitSpelling
{
    public const string Tag = "UNIT", English = "en";

    /// <summary>The most phones in a syllable that gets an HMM.</summary>
    public const int MaxSyllablePhones = 8;

    private readonly Dictionary<string, int> _ranks = [];

    public bool WholeWords { get; init; }

    public string Language { get; init; } = "";

    public string Alphabet { get; init; } = "";

    /// <summary>The syllables that have HMMs, commonest first, as phones with spaces between them.</summary>
    public IReadOnlyList<string> Syllables
    {
        get;
        init => (field, _ranks) = (value, value.Distinct().Index().ToDictionary(kept => kept.Item, kept => kept.Index));
    } = [];

    /// <summary>Whether a kept syllable may stand for part of one that was not kept.</summary>
    public bool PseudoSyllables { get; init; } = true;

    /// <summary>The units of phones that share one, or that go by another name.</summary>
    public IReadOnlyDictionary<string, string> PhoneMap { get; init; } = new Dictionary<string, string>();

    /// <summary>
    /// Whether the map also reaches the ends of syllables, which merges those that differ only there.
    /// </summary>
    public bool MapsCodas { get; init; }

    public static string NameOf(IEnumerable<string> syllable) => string.Join('.', syllable);

    /// <summary>The code in a language's name, such as "sk" in "sk-SK"; empty for a folder of rules.</summary>
    public static string CodeOf(string language) =>
        !Languages.Language.IsFolder(language) && Languages.Language.CodeOf(language) is { Length: 2 } code
            && code.All(char.IsAsciiLetterLower) ? code : "";

    public static UnitSpelling Read(SectionReader section)
    {
        var spelling = new UnitSpelling
        {
            WholeWords = section.Flag(),
            Language = section.Text(),
            Alphabet = section.Text(),
            Syllables = section.Texts(),
            PseudoSyllables = section.Flag(),
            PhoneMap = section.Texts().Zip(section.Texts()).DistinctBy(pair => pair.First).ToDictionary(),
            MapsCodas = section.Flag(),
        };
        section.Require(spelling.Language.All(char.IsAsciiLetterLower), "the language is not valid");
        return spelling;
    }

    public ReadOnlyMemory<byte> Write() => new SectionWriter()
        .Flag(WholeWords).Text(Language).Text(Alphabet).Texts(Syllables).Flag(PseudoSyllables)
        .Texts([.. PhoneMap.Keys]).Texts([.. PhoneMap.Values]).Flag(MapsCodas).Bytes;

    public string Map(string phone) => PhoneMap.GetValueOrDefault(phone, phone);

    /// <summary>A syllable as it is counted and kept.</summary>
    public string[] Normalize(string[] syllable)
    {
        int coda = MapsCodas
            ? Array.FindLastIndex(syllable, phone => !PhoneMap.ContainsKey(phone)) + 1
            : syllable.Length;
        return [.. syllable[..coda], .. syllable[coda..].Select(Map)];
    }

    /// <summary>A pronunciation in the names of units.</summary>
    public string[] Spell(string word, IReadOnlyList<string> phones, ISyllabifier syllabifier) => Syllables.Count == 0
        ? [.. phones.Select(Map)]
        : [.. syllabifier.Split(word, phones).SelectMany(syllable => Rewrite(Normalize(syllable)))
            .Select(piece => piece is [var phone] ? Map(phone) : NameOf(piece))];

    /// <summary>
    /// Cuts a syllable into kept syllables and single phones. The longest piece that was kept goes first, and of
    /// equally long ones the commonest.
    /// </summary>
    public IEnumerable<string[]> Rewrite(string[] syllable)
    {
        int shortest = Math.Max(2, PseudoSyllables ? 0 : syllable.Length);
        for (int length = Math.Min(syllable.Length, MaxSyllablePhones); length >= shortest; length--)
        {
            (int rank, int start) = Enumerable.Range(0, syllable.Length - length + 1)
                .Min(at => (_ranks.GetValueOrDefault(string.Join(' ', syllable, at, length), int.MaxValue), at));
            if (rank < int.MaxValue)
            {
                int end = start + length;
                return [.. Rewrite(syllable[..start]), syllable[start..end], .. Rewrite(syllable[end..])];
            }
        }

        return syllable.Select(phone => new[] { phone });
    }
}
