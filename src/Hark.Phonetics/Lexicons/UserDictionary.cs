namespace Hark.Phonetics.Lexicons;

/// <summary>A user's own pronunciations, which replace those of <paramref name="fallback"/>.</summary>
internal sealed class UserDictionary(IEnumerable<DictionaryEntry> entries, IPronouncer? fallback = null) : IPronouncer
{
    private readonly ILookup<string, DictionaryEntry> _words = entries.ToLookup(entry => entry.Word);

    public IReadOnlyList<Pronunciation> Pronounce(string word)
    {
        Pronunciation[] own = [.. _words[Spelling.Fold(word)]
            .Select(entry => new Pronunciation(entry.Phones, PronunciationSource.User))
            .DistinctBy(pronunciation => pronunciation.ToString())];
        return own.Length > 0 || fallback is null ? own : fallback.Pronounce(word);
    }
}
