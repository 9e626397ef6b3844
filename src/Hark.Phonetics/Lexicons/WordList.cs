namespace Hark.Phonetics.Lexicons;

/// <summary>A word and its distinct pronunciations in the dictionary's order. Phones are numbered from 1.</summary>
internal sealed record LexiconWord(string Text, int[][] Pronunciations);

/// <summary>A dictionary with its words sorted and its letters and phones numbered, as the builders need it.</summary>
internal sealed class WordList
{
    private readonly int[] _letters = new int[char.MaxValue + 1];

    public WordList(IReadOnlyCollection<DictionaryEntry> entries)
    {
        Phones = [.. entries.SelectMany(entry => entry.Phones).Distinct().Order(StringComparer.Ordinal)];
        Dictionary<string, int> numbers = Phones.Index().ToDictionary(phone => phone.Item, phone => phone.Index + 1);
        Words = [.. entries.GroupBy(entry => entry.Word).Select(word => new LexiconWord(word.Key, Number(word)))];
        Array.Sort(Words, (a, b) => string.CompareOrdinal(a.Text, b.Text));
        Alphabet = string.Concat(Words.SelectMany(word => word.Text).CountBy(letter => letter)
            .OrderByDescending(letter => letter.Value).Select(letter => letter.Key));
        for (int i = 0; i < Alphabet.Length; i++)
        {
            _letters[Alphabet[i]] = i + 1;
        }

        int[][] Number(IEnumerable<DictionaryEntry> variants) =>
            [.. DictionaryEntry.Distinct(variants)
                .Select(entry => Array.ConvertAll(entry.Phones, phone => numbers[phone]))];
    }

    public LexiconWord[] Words { get; }

    /// <summary>The letters, commonest first.</summary>
    public string Alphabet { get; }

    public string[] Phones { get; }

    /// <summary>A letter's place in the alphabet, from 1.</summary>
    public int Letter(char letter) => _letters[letter];

    /// <summary>At most <paramref name="count"/> words, evenly spread.</summary>
    public LexiconWord[] Sample(int count) => Words.Length <= count
        ? Words
        : [.. Enumerable.Range(0, count).Select(i => Words[(long)i * Words.Length / count])];
}
