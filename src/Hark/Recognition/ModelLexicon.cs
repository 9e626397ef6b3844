using System.Collections.Concurrent;
using Hark.Core.Acoustics;
using Hark.Core.Search;
using Hark.Core.Storage;
using Hark.Phonetics.Languages;
using Hark.Phonetics.Lexicons;
using Hark.Phonetics.Words;

namespace Hark.Recognition;

/// <summary>Spells words in a model's phones. Safe to share between threads.</summary>
internal sealed class ModelLexicon(IPronouncer pronouncer, PhoneSet phones)
{
    // Confidence is calibrated on a model's own language. Another language fits its phones worse even when the words
    // are right; this much restores nearly all the right ones on real Lithuanian words.
    private const float BorrowedPhonesAllowance = 6;

    private const int MostGuessesKept = 50_000;

    private readonly Dictionary<string, int> _phoneOfName = IndexNames(phones.Names);

    // A guess takes fifty times as long as a look-up, and a grammar that is changed asks for its words again.
    private readonly ConcurrentDictionary<string, int[][]> _guesses = new(concurrencyLevel: 1, capacity: 0);

    public IPronouncer Pronouncer => pronouncer;

    /// <summary>Multiplies the odds that these words were heard rightly.</summary>
    public float Allowance { get; private init; } = 1;

    /// <summary>The one place where a model's pronouncer is chosen.</summary>
    public static ModelLexicon Open(ModelFile file, PhoneSet phones, string? dictionaryPath, string? language)
    {
        if (file.Has(UnitSpelling.Tag))
        {
            return new ModelLexicon(new TrainedPronouncer(file, phones.Names, dictionaryPath, language), phones);
        }

        if (Language.Find(language) is not { } found || found.PronouncerFor(phones.Names) is not { } rules)
        {
            return new ModelLexicon(Phonetics.Pronouncing.Pronouncer.Open(file, dictionaryPath, phones.Names), phones);
        }

        var entries = dictionaryPath is null ? [] : DictionaryReader.Read(dictionaryPath, phones.Names, found.Legacy);
        return new ModelLexicon(new UserDictionary(entries, rules), phones) { Allowance = BorrowedPhonesAllowance };
    }

    /// <summary>The error for a word that cannot be spelt.</summary>
    public static HarkException Unpronounceable(string word) =>
        new(null, $"\"{word}\" has no pronunciation in this model. Give it one in a dictionary (--dict).");

    /// <summary>The ways to say a word that the model has phones for; empty when there is none.</summary>
    public int[][] Spell(string word)
    {
        if (_guesses.TryGetValue(word, out int[][]? known))
        {
            return known;
        }

        var spellings = new List<int[]>();
        bool isGuess = false;
        foreach (Pronunciation pronunciation in pronouncer.Pronounce(word))
        {
            isGuess |= pronunciation.Source is PronunciationSource.Guessed or PronunciationSource.Generalized;
            int[] indices = new int[pronunciation.Phones.Count];
            for (int i = 0; i < indices.Length; i++)
            {
                indices[i] = _phoneOfName.GetValueOrDefault(pronunciation.Phones[i], -1);
            }

            if (indices.Length is > 0 and <= SearchGraphBuilder.MaxWordPhones && !indices.Contains(-1))
            {
                spellings.Add(indices);
            }
        }

        if (isGuess && _guesses.Count >= MostGuessesKept)
        {
            _guesses.Clear();
        }

        return isGuess ? _guesses[word] = [.. spellings] : [.. spellings];
    }

    private static Dictionary<string, int> IndexNames(string[] names)
    {
        var indices = new Dictionary<string, int>(names.Length);
        for (int i = 0; i < names.Length; i++)
        {
            indices.TryAdd(names[i], i);
        }

        return indices;
    }
}
