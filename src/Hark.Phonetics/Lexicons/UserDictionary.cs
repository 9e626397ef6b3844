namespace Hark.Phonetics.Lexicons;

/// <summary>A user's own pronunciations, which replace those of <paramref name="fallback"/>.</summary>
internal sealed class UserDictionary(IEnumerable<DictionaryEntry> entries, IPronouncer? fallback = null) : IPronouncer
{
    private readonly ILookup<string, DictionaryEntry> _words = entries.ToLookup(entry => entry.Word);

    /// <summary>The dictionary in a file, checked against <paramref name="phones"/>; null when there is no path.</summary>
    public static UserDictionary? Read(string? path, IReadOnlyCollection<string>? phones) =>
        path is null ? null : new(DictionaryReader.Read(path, phones));

    public IReadOnlyList<Pronunciation> Pronounce(string word)
    {
        Pronunciation[] own = [.. _words[Spelling.Fold(word)]
            .Select(entry => new Pronunciation(entry.Phones, PronunciationSource.User))
            .DistinctBy(pronunciation => pronunciation.ToString())];
        return own.Length > 0 || fallback is null ? own : fallback.Pronounce(word);
    }
}
