using Hark.Core.Storage;
using Hark.Phonetics.Lexicons;
using Hark.Phonetics.Pronouncing;
using Hark.Phonetics.Words;

namespace Hark.Phonetics.Tests.Lexicons;

/// <summary>Lexicons for tests.</summary>
internal static class Make
{
    public static ModelFile EnglishFile { get; } =
        new(File.ReadAllBytes(Needs.Repository("models-quantized/en-us.hark")), "en-us.hark");

    public static Lexicon English { get; } = new(EnglishFile);

    public static Lexicon Lexicon(IReadOnlyCollection<DictionaryEntry> entries, LexiconOptions? options = null) =>
        Open(LexiconBuilder.Build(entries, options ?? new()).Sections);

    public static Lexicon Open(OrderedDictionary<string, ReadOnlyMemory<byte>> sections) =>
        new(new ModelFile(ModelFile.Pack(sections), "test.hark"));

    public static List<DictionaryEntry> CmuDict() => DictionaryReader.Read(
        Needs.Installed("/usr/share/pocketsphinx/model/en-us/cmudict-en-us.dict", "pocketsphinx-en-us"));

    /// <summary>Words over a few letters, so that they overlap; mostly regular, with exceptions and variants.</summary>
    public static List<DictionaryEntry> RandomEntries(Random random, int count)
    {
        string letters = "abcčdeß'ж"[..random.Next(2, 10)];
        double irregular = random.NextDouble() * random.NextDouble();
        return [.. Enumerable.Range(0, count).Select(_ => random.GetString(letters, random.Next(1, 8)))
            .Select(word => new DictionaryEntry(word, [.. word.SelectMany(Sounds).DefaultIfEmpty("X")]))];

        IEnumerable<string> Sounds(char letter) =>
            random.NextDouble() < irregular ? random.GetItems(["X", "Y", "a:"], random.Next(4)) : [$"{letter}"];
    }

    public static string[] Texts(this IEnumerable<Pronunciation> pronunciations) =>
        [.. pronunciations.Select(pronunciation => pronunciation.ToString())];

    public static void AssertRoundTrip(IEnumerable<DictionaryEntry> entries, Lexicon lexicon)
    {
        foreach (var word in entries.GroupBy(entry => entry.Word))
        {
            Assert.Equal(
                word.Select(entry => string.Join(' ', entry.Phones)).Distinct(), lexicon.Listed(word.Key).Texts());
        }
    }
}
