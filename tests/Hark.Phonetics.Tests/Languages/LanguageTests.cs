using System.Text;
using Hark.IO.Text;
using Hark.Phonetics.Diphones;
using Hark.Phonetics.Languages;

namespace Hark.Phonetics.Tests.Languages;

/// <summary>What holds for every language.</summary>
public sealed class LanguageTests
{
    private const string SlovakText = "Žltý kôň šťastne ľúbi dievča";
    private const string LithuanianText = "Įlinkusi špaga sublykčiojusi pragręžė arbūzą";

    [Theory]
    [InlineData("sk")]
    [InlineData("lt")]
    public void Any_spelling_gets_phones_of_each_set_and_syllables_that_lose_nothing(string code)
    {
        Language language = Language.Find(code)!;
        (PhonemeSet Set, Transcriber Transcriber)[] sets =
        [
            (PhonemeSet.Of(language), language.Transcriber(language.Settings.DiphoneAlphabet)),
            (PhonemeSet.Of(null), language.Transcriber(Language.EnglishAlphabet)),
        ];
        string letters = language.Settings.Letters + "aeiouaeiou" + (code == "lt" ? "\u0300\u0301\u0303" : "");
        var random = new Random(1);
        for (int round = 0; round < Fuzz.Rounds(1500); round++)
        {
            string word =
                language.Settings.Letters[random.Next(20)] + new string(random.GetItems<char>(letters, random.Next(9)));

            // A letter has one stress accent at most.
            word = string.Concat(word.Where((c, i) => char.IsLetter(c) || char.IsLetter(word[i - 1])));
            foreach ((PhonemeSet set, Transcriber transcriber) in sets)
            {
                IReadOnlyList<Transcription> ways = transcriber.Transcribe(word, 16);
                Assert.NotEmpty(ways);
                Assert.All(
                    ways.SelectMany(way => way.Phones), phone => Assert.NotEqual(PhonemeSet.Pause, set.Number(phone)));
            }

            string[] phones = language.Transcriber().Transcribe(word, 1)[0].Phones;
            IReadOnlyList<string[]> syllables = language.Syllabifier.Split(word, phones);
            Assert.Equal(phones, syllables.SelectMany(syllable => syllable));
            Assert.All(syllables, Assert.NotEmpty);
            if (!word.AsSpan().ContainsAny("\u0300\u0301\u0303"))
            {
                Assert.All(language.Syllabifier.Hyphenate(word), split => Assert.Equal(word, split.Replace("-", "")));
            }
        }
    }

    [Theory]
    [InlineData("sk", "všetci", "f S E ts|ts I")]
    [InlineData("sk", "rozprávka", "r O s|p r a: U_^|k a")]
    [InlineData("lt", "apgadintas", "a b|g a|d' i n|t a s")]
    [InlineData("lt", "geriausią", "g' e|r' eu|s' a:")]
    [InlineData("lt", "apgadintas", "a b|g a|d in|t a s", "D")]
    [InlineData("sk", "dievča", "8 iE v|tS a", "phonemic")]
    public void Phones_are_grouped_as_the_spelling_is(string code, string word, string expected, string? set = null)
    {
        Language language = Language.Find(code)!;
        IReadOnlyList<string[]> syllables =
            language.Syllabifier.Split(word, language.Pronouncer(set).Pronounce(word)[0].Phones);
        Assert.Equal(expected, string.Join('|', syllables.Select(syllable => string.Join(' ', syllable))));
    }

    [Theory]
    [InlineData("sk", SlovakText, "windows-1250")]
    [InlineData("sk", SlovakText, "iso-8859-2")]
    [InlineData("sk", "vypnúť", "iso-8859-2")]
    [InlineData("sk", "čaj", "windows-1250")]
    [InlineData("lt", LithuanianText, "windows-1257")]
    public void Code_pages_capitals_and_loose_accents_change_nothing(string code, string text, string codePage)
    {
        Language language = Language.Find(code)!;
        Assert.Equal(text, TextFile.Decode(Encode(text, codePage), "a.txt", language.Legacy));
        Assert.Equal(Say(text), Say(text.ToUpperInvariant()));
        Assert.Equal(Say(text), Say(text.Normalize(NormalizationForm.FormD)));

        string Say(string written) => string.Join('|', language.Transcriber().Transcribe(written, 16));
    }

    [Theory]
    [InlineData("sk", "a\nžena", "iso-8859-2", "a.txt:2: byte 0xBE is \"ľ\" in Windows-1250 but \"ž\" in ISO-8859-2")]
    [InlineData("lt", "žena", "windows-1250", "nor a Lithuanian letter in Windows-1257")]
    [InlineData("sk", LithuanianText, "windows-1257", "Windows-1250 or ISO-8859-2")]
    [InlineData("en", SlovakText, "windows-1250", "Windows-1250")]
    public void Bytes_that_could_be_misread_are_refused(string code, string text, string codePage, string message) =>
        Assert.Contains(
        message, Assert.Throws<HarkException>(
            () => TextFile.Decode(Encode(text, codePage), "a.txt", Language.Find(code)?.Legacy)).Message);

    [Fact]
    public void Streamed_lines_are_decoded_as_a_file_is()
    {
        const string Text = "voda\r\nšťava\nžena";
        byte[][] forms =
        [
            Encoding.UTF8.GetBytes(Text), Encode(Text, "iso-8859-2"), [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Text)],
        ];
        Assert.All(forms, bytes =>
            Assert.Equal(
                ["voda", "šťava", "žena"],
                TextFile.StreamLines(new MemoryStream(bytes), "in", Language.Find("sk")!.Legacy)));
        Assert.Equal(
            2,
            Assert.Throws<HarkException>(() => TextFile.StreamLines(new MemoryStream(forms[1]), "in").ToArray()).Line);
    }

    [Theory]
    [InlineData("sk", "straße", "\"ß\" (U+00DF) in \"straße\" is not in the Slovak alphabet.")]
    [InlineData("lt", "kôň", "\"ô\" (U+00F4) in \"kôň\" is not in the Lithuanian alphabet.")]
    [InlineData("lt", "a😀", "\"😀\" (U+1F600) in \"a😀\" is not in the Lithuanian alphabet.")]
    public void A_letter_outside_the_alphabet_is_named(string code, string word, string message) =>
        Assert.Equal(
            message, Assert.Throws<HarkException>(() => Language.Find(code)!.Pronouncer().Pronounce(word)).Message);

    [Theory]
    [InlineData("sk", "25", "dvadsaťpäť")]
    [InlineData("sk", "2345", "dvetisíc tristo štyridsaťpäť")]
    [InlineData("sk", "-0.05", "mínus nula celých nula päť")]
    [InlineData("sk", "5000000", "päť miliónov")]
    [InlineData("lt", "305", "trys šimtai penki")]
    [InlineData("lt", "11000", "vienuolika tūkstančių")]
    [InlineData("lt", "21000", "dvidešimt vienas tūkstantis")]
    [InlineData("lt", "42000", "keturiasdešimt du tūkstančiai")]
    [InlineData("lt", "2.5", "du kablelis penki")]
    public void Numbers(string code, string number, string words) =>
        Assert.Equal(
            words, Language.Find(code)!.Numbers!.Readings(
                decimal.Parse(number, System.Globalization.CultureInfo.InvariantCulture))[0]);

    [Theory]
    [InlineData("sk")]
    [InlineData("lt")]
    public void No_two_numbers_share_a_reading(string code)
    {
        Numerals numbers = Language.Find(code)!.Numbers!;
        string[] all = [.. Enumerable.Range(-5, 3200).SelectMany(number => numbers.Readings(number))];
        Assert.Equal(all.Length, all.Distinct().Count());
    }

    [Fact]
    public void Codes_may_carry_a_region_and_unknown_ones_are_named()
    {
        Assert.Equal("Slovak", Language.Find("SK-sk")!.Name);
        Assert.Null(Language.Find("en_US"));
        Assert.Contains("\"xx\". Give en, lt, sk", Assert.Throws<HarkException>(() => Language.Find("xx")).Message);
    }

    private static byte[] Encode(string text, string codePage) =>
        CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes(text);
}
