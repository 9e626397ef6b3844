using System.IO.Hashing;
using System.Text;
using Hark.Phonetics.Lexicons;

namespace Hark.Tools.Lexicons;

/// <summary>A dictionary in a seeded random order that keeps each word, or each lemma, together.</summary>
internal sealed class DictionarySplit
{
    private readonly DictionaryEntry[][] _groups;

    private DictionarySplit(
        string name, IEnumerable<DictionaryEntry> entries, Func<DictionaryEntry, string> key, int seed)
    {
        Name = name;
        _groups = [.. entries.GroupBy(entry => entry.Word).GroupBy(word => key(word.First()))
            .OrderBy(group => XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(group.Key), seed))
            .Select(group => group.SelectMany(word => word).ToArray())];
    }

    /// <summary>"random" or "lemma".</summary>
    public string Name { get; }

    /// <summary>The number of words or lemmas.</summary>
    public int Count => _groups.Length;

    /// <summary>The split by word, and the one by lemma if the dictionary names lemmas.</summary>
    public static IEnumerable<DictionarySplit> Of(IReadOnlyCollection<DictionaryEntry> entries, int seed)
    {
        yield return new("random", entries, entry => entry.Word, seed);
        if (entries.Any(entry => entry.Lemma is not null))
        {
            yield return new("lemma", entries, entry => entry.Lemma ?? entry.Word, seed);
        }
    }

    /// <summary>The entries of the first so many words or lemmas, and those of the others.</summary>
    public (DictionaryEntry[] First, DictionaryEntry[] Others) At(int count) =>
        ([.. _groups[..count].SelectMany(group => group)], [.. _groups[count..].SelectMany(group => group)]);
}
