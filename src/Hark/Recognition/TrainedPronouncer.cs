using Hark.Core.Storage;
using Hark.Phonetics.Languages;
using Hark.Phonetics.Lexicons;
using Hark.Phonetics.Pronouncing;
using Hark.Phonetics.Syllables;
using Hark.Phonetics.Words;

namespace Hark.Recognition;

/// <summary>
/// Says words in the units of a trained model: from the user's dictionary, then the model's lexicon, then the language
/// that it was trained in. So a small model can still hear words that were never recorded.
/// </summary>
internal sealed class TrainedPronouncer : IPronouncer
{
    private readonly UnitSpelling _spelling;
    private readonly UserDictionary? _user;
    private readonly Pronouncer? _lexicon;
    private readonly Lazy<IPronouncer?> _language;
    private readonly Lazy<ISyllabifier> _syllabifier;

    public TrainedPronouncer(ModelFile file, string[] units, string? dictionaryPath, string? language)
    {
        _spelling = UnitSpelling.Read(file.Read(UnitSpelling.Tag));
        string own = _spelling.Language, asked = language is null ? own : UnitSpelling.CodeOf(language);
        if (own is not ("" or UnitSpelling.English) && asked != own)
        {
            throw new HarkException(
                file.Name, $"the model was trained for the language \"{own}\", not \"{language}\". Leave out --lang.");
        }

        // A model whose phones came from a dictionary knows no language, unless it is given a folder of rules.
        Language? rules = _spelling.WholeWords || (own == "" && !Directory.Exists(language))
            ? null
            : Language.Find(language ?? own);
        bool isEnglish = own == UnitSpelling.English;
        _lexicon = isEnglish && rules is not null ? null : new Pronouncer(new Lexicon(file));
        _language = new(() => isEnglish
            ? rules?.Pronouncer(Language.EnglishAlphabet) ?? Model.English.Pronouncer
            : rules?.Pronouncer(_spelling.Alphabet is "" ? null : _spelling.Alphabet));
        _syllabifier = new(() => isEnglish || rules is null ? new OnsetSyllabifier() : rules.Syllabifier);
        if (dictionaryPath is not null)
        {
            string[] phones =
                [.. units.Union(_spelling.PhoneMap.Keys).Union(isEnglish ? Model.English.Acoustics.Phones.Names : [])];
            _user = new UserDictionary(DictionaryReader.Read(dictionaryPath, phones, rules?.Legacy));
        }
    }

    public IReadOnlyList<Pronunciation> Pronounce(string word) =>
        _user?.Pronounce(word) is [_, ..] own ? InUnits(word, own)
        : _lexicon?.Pronounce(word) is [_, ..] listed ? listed
        : InUnits(word, _language.Value?.Pronounce(word) ?? []);

    private Pronunciation[] InUnits(string word, IEnumerable<Pronunciation> ways) =>
        [.. ways.Select(way => way with { Phones = _spelling.Spell(word, way.Phones, _syllabifier.Value) })
            .DistinctBy(way => way.ToString())];
}
