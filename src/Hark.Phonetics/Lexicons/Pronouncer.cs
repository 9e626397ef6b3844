using Hark.Core.Lexicon;
using Hark.Core.Storage;

namespace Hark.Phonetics.Lexicons;

/// <summary>Pronounces words from a model's lexicon.</summary>
internal sealed class Pronouncer(PackedTransducer transducer) : IPronouncer
{
    /// <summary>The file's lexicon, under a user's dictionary whose phones must be among <paramref name="phones"/>.</summary>
    public static IPronouncer Open(ModelFile file, string? userDictionaryPath, IReadOnlyCollection<string>? phones)
    {
        var lexicon = new Pronouncer(new PackedTransducer(file.Read(PackedTransducer.Tag)));
        return userDictionaryPath is null
            ? lexicon
            : new UserDictionary(DictionaryReader.Read(userDictionaryPath, phones), lexicon);
    }

    public IReadOnlyList<Pronunciation> Pronounce(string word)
    {
        int[] symbols = new int[1024];
        int length = transducer.Transduce(Spelling.Fold(word), symbols);
        List<string[]> parts = [];
        foreach (Range part in new ReadOnlySpan<int>(symbols, 0, Math.Max(length, 0)).Split(PackedTransducer.Alternative))
        {
            parts.Add(Array.ConvertAll(symbols[part], phone => transducer.Phones[phone - 1]));
        }

        return length <= 0 ? [] : [.. parts.Skip(1).DefaultIfEmpty([])
            .Select(ending => new Pronunciation([.. parts[0], .. ending], PronunciationSource.Listed))];
    }
}
