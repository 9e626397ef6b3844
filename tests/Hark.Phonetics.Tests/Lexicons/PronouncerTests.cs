using Hark.Phonetics.English;
using Hark.Phonetics.Lexicons;
using Hark.Phonetics.Pronouncing;
using Hark.Phonetics.Words;

namespace Hark.Phonetics.Tests.Lexicons;

public class PronouncerTests
{
    private static readonly Pronouncer English = new(Make.English);

    [Theory]
    [InlineData("22", "twenty two")]
    [InlineData("2.5", "two point five")]
    [InlineData("3rd", "third")]
    [InlineData("21ST", "twenty first")]
    [InlineData("50%", "fifty percent")]
    [InlineData("PM2.5", "p. m. two point five")]
    [InlineData("A/C", "a. c.")]
    [InlineData("tv_2", "t. v. two")]
    [InlineData("TV", "t. v.")]
    [InlineData("café", "cafe")]
    [InlineData("CAFE\u0301", "cafe")]
    [InlineData("Wi-Fi", "wi-fi")]
    [InlineData("Wi\u2011Fi", "wi-fi")]
    [InlineData("don’t", "don't")]
    [InlineData("-4", "minus four")]
    [InlineData("1,200", "one thousand two hundred")]
    [InlineData("007", "zero zero seven")]
    [InlineData("7:05", "seven oh five")]
    [InlineData("6:00am", "six o'clock a. m.")]
    [InlineData("3/4", "three quarters")]
    [InlineData("24/7", "twenty four seven")]
    [InlineData("$1", "one dollar")]
    [InlineData("€2.50", "two euros fifty")]
    [InlineData("20°C", "twenty degrees celsius")]
    [InlineData("5kg", "five kilograms")]
    [InlineData("80s", "eighties")]
    [InlineData("1980's", "one thousand nine hundred eighties")]
    [InlineData("1.2.3", "one point two point three")]
    [InlineData("R&B", "r. and b.")]
    [InlineData("mp3", "m. p. three")]
    [InlineData("HDMI", "h. d. m. i.")]
    [InlineData("B.B.C.", "b. b. c.")]
    [InlineData("guestRoomTV", "guest room t. v.")]
    [InlineData("“hello,” a world!", "hello a world")]
    public void Written_forms_are_said_as_people_say_them(string written, string words) =>
        Assert.Equal(Say(words), English.Pronounce(written)[0].ToString());

    [Theory]
    [InlineData("105", "one hundred and five")]
    [InlineData("105", "a hundred five")]
    [InlineData("101", "one oh one")]
    [InlineData("1984", "nineteen eighty four")]
    [InlineData("0.5", "point five")]
    [InlineData("$2.50", "two fifty")]
    [InlineData("5kg", "five kilos")]
    public void Other_usual_readings_are_offered(string written, string words) =>
        Assert.Contains(Say(words), English.Pronounce(written).Texts());

    [Fact]
    public void Only_three_words_of_the_readings_have_to_be_guessed()
    {
        string[] written =
        [
            .. "kg mg km cm mm ml oz lb ft mph ms sec min hr kw hz khz mhz ghz db mb gb am".Split(' ')
                .SelectMany(unit => (string[])[$"1{unit}", $"2{unit}"]),
            .. "%&+=@×°℃℉#*½¼¾²³₂$€£¢¥".SelectMany(sign => (string[])[$"{sign}", $"1{sign}", $"a{sign}"]),
            .. Enumerable.Range(0, 101).SelectMany(n => (string[])[$"{n}", $"{n}th", $"{n}s"]),
            .. Enumerable.Range(3, 12).Select(zeros => $"1{new string('0', zeros)}th"),
            .. Enumerable.Range(3, 7).Select(below => $"2/{below}"),
            "£1.20", "$1.20", "-1", "7:00", "a.com",
        ];
        IEnumerable<string> words = written.SelectMany(SpokenForms.Split).SelectMany(piece => piece.Readings)
            .SelectMany(reading => reading.Split(' ')).Distinct();
        Assert.Equal(["gigahertz", "zeroth", "trillionth"], words.Where(word => Make.English.Listed(word).Count == 0));
    }

    [Theory]
    [InlineData("Kitchen", "Listed")]
    [InlineData("22", "Listed")]
    [InlineData("cat-flap", "Generalized")]
    [InlineData("Zorblax", "Guessed")]
    [InlineData("xkcd", "Guessed")]
    [InlineData("zorblax_2", "Guessed")]
    public void A_pronunciation_says_where_it_came_from(string word, string source) =>
        Assert.Equal(source, English.Pronounce(word)[0].Source.ToString());

    [Fact]
    public void A_users_dictionary_overrides_whole_words_and_pieces()
    {
        var user = new UserDictionary(
            DictionaryReader.Parse("TOMATO T AA M\nNiamh N IY V\nniamh N IY V\n2 D V AA", "my.dict"));
        var pronouncer = new Pronouncer(Make.English, user);
        Assert.Equal(["T AA M"], pronouncer.Pronounce("tomato").Texts());
        Assert.Equal(PronunciationSource.User, pronouncer.Pronounce("Tomato")[0].Source);
        Assert.Equal(["N IY V Z"], pronouncer.Pronounce("Niamh’s").Texts());
        Assert.Equal(["N IY V D V AA"], pronouncer.Pronounce("niamh_2").Texts());
    }

    [Fact]
    public void A_small_lexicon_in_another_language_knows_only_its_own_words()
    {
        Lexicon slovak = Make.Lexicon(DictionaryReader.Parse("ten ten\nsvetlo svetlo\ncaj caj\n2 dva", "sk.dict"));
        var pronouncer = new Pronouncer(slovak);
        Assert.Equal(["svetlo dva"], pronouncer.Pronounce("svetlo_2").Texts());
        Assert.All(
            (string[])["10", "čaj", "tentlo", "svetlo-x", "SV", ""], word => Assert.Empty(pronouncer.Pronounce(word)));
    }

    [Theory]
    [InlineData("")]
    [InlineData("...")]
    [InlineData("привет")]
    [InlineData("lamp-灯")]
    public void Text_with_nothing_English_to_say_has_no_pronunciation(string text) =>
        Assert.Empty(English.Pronounce(text));

    [Fact]
    public void Any_text_with_a_Latin_letter_or_a_digit_is_pronounceable()
    {
        var random = new Random(1);
        for (int round = 0; round < Fuzz.Rounds(4000); round++)
        {
            string text = random.GetString(
                "aAeshHtdxQéßŁ\u0301000129''..,:/-_$%° #\"😀", random.Next(1, round % 100 == 0 ? 300 : 9));
            IReadOnlyList<Pronunciation> said = English.Pronounce(text);
            Assert.True(said.Count > 0 || !text.Any(char.IsLetterOrDigit), text);
            Assert.All(said, one => Assert.NotEmpty(one.Phones));
        }
    }

    [Theory]
    [InlineData(0, "zero")]
    [InlineData(-2.5, "minus two point five")]
    [InlineData(0.05, "zero point zero five|point zero five")]
    [InlineData(305, "three hundred five|three hundred and five")]
    [InlineData(1_000_000, "one million|a million")]
    [InlineData(42_017, "forty two thousand seventeen|forty two thousand and seventeen")]
    public void Numbers_have_their_usual_readings(double number, string readings) =>
        Assert.Equal(readings.Split('|'), NumberWords.Readings((decimal)number));

    private static string Say(string words) =>
        string.Join(' ', words.Split(' ').Select(word => Make.English.Listed(word)[0]));
}
