using System.Text;
using Hark.Phonetics.Lexicons;

namespace Hark.Phonetics.Tests.Lexicons;

public class DictionaryReaderTests
{
    private static readonly string[] Phones = ["L", "AY", "T", "AH", "M"];

    [Theory]
    [InlineData("light L AY T")]
    [InlineData(";;; CMU\nLIGHT(1)  L AY1 T")]
    [InlineData("## Sphinx\nlight(2)\tL AY T")]
    [InlineData("light L AY1 T # a noun")]
    [InlineData("light L AY T\t# a noun")]
    [InlineData("light\tL AY T\t# guessed")]
    [InlineData("LIGHT    [LIGHT]    l ay t sp")]
    [InlineData("LIGHT [] 0.5 l ay t")]
    [InlineData("LIGHT [LIGHT]\tl ay t")]
    [InlineData("LIGHT\t[LIGHT]\tl ay t sp")]
    [InlineData("light 1 L AY T")]
    [InlineData("light\t0.99\t0.1\t1.0\tL AY T")]
    [InlineData("light\tL\tAY\tT")]
    [InlineData("word,phones\nlight,L AY T\n,")]
    [InlineData("\"light\";\"L AY T\"")]
    [InlineData("My words\t\n\t\nword\tphones\nlight\tL AY T")]
    [InlineData("Phones;Word\nL AY T;light")]
    [InlineData("light L AY T # a noun, mostly")]
    [InlineData("Word\tPronunciation\n\"light\"\t\"L AY T\"\t\t")]
    [InlineData("  light \u00A0L\u00A0AY T  \n\n")]
    public void Every_form_gives_the_same_entry(string text)
    {
        DictionaryEntry entry = Assert.Single(DictionaryReader.Parse(text, "my.dict", Phones));
        Assert.Equal(("light", "L AY T", null), (entry.Word, string.Join(' ', entry.Phones), entry.Lemma));
    }

    [Theory]
    [InlineData("'EM AH M", "'em")]
    [InlineData("\\'EM ['EM] AH M", "'em")]
    [InlineData("\"QUOTE AH M", "\"quote")]
    [InlineData("#HASH-MARK AH M", "#hash-mark")]
    [InlineData(";SEMI-COLON AH M", ";semi-colon")]
    [InlineData("1,000 AH M", "1,000")]
    [InlineData("New York,AH M", "new york")]
    [InlineData("(PAREN AH M", "(paren")]
    [InlineData("c#\tAH M", "c#")]
    [InlineData("\"New York\" AH M", "new york")]
    [InlineData("New York\tAH M", "new york")]
    [InlineData("\\304\\215aj AH M", "čaj")]
    [InlineData("Cafe\u0301 AH M", "café")]
    public void Odd_words_are_kept(string line, string word) =>
        Assert.Equal(word, Assert.Single(DictionaryReader.Parse(line, "my.dict", Phones)).Word);

    [Fact]
    public void Without_a_phone_set_phones_stay_as_written_and_a_third_column_is_the_lemma()
    {
        List<DictionaryEntry> entries = DictionaryReader.Parse("a\tá\ta\nryby\t1 b I0\tryba\nxy\tk\ts\ti", "my.tsv");
        Assert.Equal(["á", "1 b I0", "k s i"], entries.Select(entry => string.Join(' ', entry.Phones)));
        Assert.Equal(["a", "ryba", null], entries.Select(entry => entry.Lemma));
    }

    [Theory]
    [InlineData("lamp", "\"lamp\" has no phones")]
    [InlineData("lamp\t0.5", "\"lamp\" has no phones")]
    [InlineData("lamp # to do", "\"lamp\" has no phones")]
    [InlineData("lamp [LAMP L", "the \"[\" after \"lamp\" is never closed")]
    [InlineData("lamp L AX M", "\"lamp\" uses the phone \"AX\", which the model lacks")]
    [InlineData("lamp L AY7", "\"lamp\" uses the phone \"AY7\"")]
    public void A_bad_line_is_named(string line, string cause) => Assert.StartsWith(
        $"my.dict:3: {cause}",
        Assert.Throws<HarkException>(() => DictionaryReader.Parse($"a AH\n\n{line}", "my.dict", Phones)).Message);

    [Fact]
    public void Overlong_words_and_pronunciations_are_refused()
    {
        Assert.Throws<HarkException>(() => DictionaryReader.Parse(new string('a', 257) + " L", "my.dict"));
        Assert.Throws<HarkException>(
            () => DictionaryReader.Parse("a" + string.Concat(Enumerable.Repeat(" L", 257)), "my.dict"));
    }

    [Fact]
    public void Only_CMUs_own_file_is_taken_for_Latin1()
    {
        using var scratch = new Scratch();
        string cmu = scratch.Write("cmu", Encoding.Latin1.GetBytes(";;; # CMUdict\nDÉJÀ  D EY2 ZH AA1"));
        Assert.Equal("déjà", Assert.Single(DictionaryReader.Read(cmu)).Word);
        string other = scratch.Write("other", Encoding.Latin1.GetBytes("a AH\nDÉJÀ  D EY2 ZH AA1"));
        Assert.Equal(2, Assert.Throws<HarkException>(() => DictionaryReader.Read(other)).Line);
    }

    [Fact]
    public void Random_text_is_read_or_refused_with_its_line()
    {
        var random = new Random(1);
        string[] bits =
            ["a", "L", "AY1", " ", " ", "\t", "\n", "\"", "\\", "\\304", "[", "]", "(2)", "#", ";", ",", "0.5", "1"];
        for (int round = 0; round < Fuzz.Rounds(20_000); round++)
        {
            string text = string.Concat(random.GetItems(bits, random.Next(10)));
            try
            {
                Assert.All(
                    DictionaryReader.Parse(text, "my.dict", round % 2 == 0 ? Phones : null),
                    entry => Assert.True(entry is { Word.Length: > 0, Phones.Length: > 0, Line: > 0 }));
            }
            catch (HarkException e)
            {
                Assert.True(e.Line > 0);
            }
        }
    }
}
