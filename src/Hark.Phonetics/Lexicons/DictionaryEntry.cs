using Hark.Phonetics.Words;

namespace Hark.Phonetics.Lexicons;

/// <summary>One pronunciation of a word, and the line of the dictionary that gave it.</summary>
internal sealed record DictionaryEntry(string Word, string[] Phones, int Line = 0)
{
    public const int MaxLetters = 256, MaxPhones = 256, MaxVariants = 256;

    /// <summary>The word, folded by <see cref="Spelling.Fold"/>.</summary>
    public string Word { get; } = Spelling.Fold(Word);

    public string? File { get; init; }

    /// <summary>The column after the phones in a tab-separated dictionary.</summary>
    public string? Lemma { get; init; }

    /// <summary>One word's entries without repeats, in their order.</summary>
    public static List<DictionaryEntry> Distinct(IEnumerable<DictionaryEntry> variants)
    {
        var distinct = new List<DictionaryEntry>(1);
        foreach (DictionaryEntry entry in variants)
        {
            if (!distinct.Exists(other => other.Phones.AsSpan().SequenceEqual(entry.Phones)))
            {
                distinct.Add(distinct.Count < MaxVariants ? entry : throw new HarkException(
                    entry.File, $"\"{entry.Word}\" has over {MaxVariants} pronunciations.", entry.Line));
            }
        }

        return distinct;
    }
}
