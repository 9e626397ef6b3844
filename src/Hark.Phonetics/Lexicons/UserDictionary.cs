using Hark.Phonetics.Words;

namespace Hark.Phonetics.Lexicons;

/// <summary>A user's own pronunciations, which replace those of <paramref name="fallback"/>.</summary>
internal sealed class UserDictionary(IEnumerable<DictionaryEntry> entries, IPronouncer? fallback = null) : IPronouncer
{
    private readonly Dictionary<string, List<DictionaryEntry>> _words =
        entries.GroupBy(entry => entry.Word).ToDictionary(word => word.Key, DictionaryEntry.Distinct);

    /// <summary>The dictionary in a file, checked against <paramref name="phones"/>; null without a path.</summary>
    public static UserDictionary? Read(string? path, IReadOnlyCollection<string>? phones) =>
        path is null ? null : new(DictionaryReader.Read(path, phones));

    public IReadOnlyList<Pronunciation> Pronounce(string word) => _words.TryGetValue(Spelling.Fold(word), out var own)
        ? own.ConvertAll(entry => new Pronunciation(entry.Phones, PronunciationSource.User))
        : fallback?.Pronounce(word) ?? [];
}
