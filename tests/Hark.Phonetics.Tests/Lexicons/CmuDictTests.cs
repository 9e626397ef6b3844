using Hark.Core.Storage;
using Hark.Phonetics.Guessing;
using Hark.Phonetics.Lexicons;

namespace Hark.Phonetics.Tests.Lexicons;

public class CmuDictTests
{
    [Fact]
    public void The_shipped_lexicon_is_small_and_gives_every_word_exactly_its_pronunciations()
    {
        List<DictionaryEntry> entries = Make.CmuDict();
        Make.AssertRoundTrip(entries, Make.English);
        Assert.True(Make.English.Transducer.StateCount < Transducer.Minimal(new(entries)).States.Length / 4);
        Assert.InRange(Make.EnglishFile.Contents.Where(s => s.Tag is "LEXT" or "LEXF").Sum(s => s.Length), 1, 750_000);
    }

    [Fact]
    public void The_guesser_gets_seven_in_ten_unseen_words_right_in_under_a_megabyte()
    {
        var words = Make.CmuDict().GroupBy(entry => entry.Word).ToArray();
        new Random(1).Shuffle(words);
        var list = new WordList([.. words[(words.Length / 10)..].SelectMany(word => word)]);
        ReadOnlyMemory<byte> bytes = GuesserTrainer.Train(new Graphones(list, new LetterAligner(list)));
        var guesser = new Guesser(new GraphoneModel(new SectionReader(bytes, "test", GraphoneModel.Tag)));

        int right = words[..4000].Count(word =>
            guesser.Guess(word.Key) is [var best, ..] && word.Any(entry => entry.Phones.SequenceEqual(best.Phones)));
        Assert.InRange(right / 4000.0, 0.70, 0.80);
        Assert.InRange(bytes.Length, 1, 1_000_000);
    }
}
