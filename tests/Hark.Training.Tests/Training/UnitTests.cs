using Hark.Phonetics.Languages;
using Hark.Phonetics.Syllables;
using Hark.Training.Corpora;
using Hark.Training.Units;

namespace Hark.Training.Tests.Training;

public class UnitTests
{
    [Theory]
    [InlineData("EH K S T R AH", "EH K-S T R AH")]
    [InlineData("AE T L AH S", "AE T-L AH S")]
    [InlineData("S IH NG ER", "S IH NG-ER")]
    [InlineData("K AH M P Y UW T ER", "K AH M-P Y UW-T ER")]
    [InlineData("R IY AE K T", "R IY-AE K T")]
    [InlineData("HH M", "HH M")]
    public void English_syllables_take_the_longest_legal_onset(string phones, string expected) =>
        Assert.Equal(expected, string.Join(
            '-', new OnsetSyllabifier().Split("", phones.Split(' ')).Select(syllable => string.Join(' ', syllable))));

    [Theory]
    [InlineData("s t a r", true, "s t.a.r")]
    [InlineData("t a k", true, "t a.k")]
    [InlineData("t a s", true, "t.a s")]
    [InlineData("t a s", false, "t a s")]
    [InlineData("t a", false, "t.a")]
    public void A_rare_syllable_becomes_the_longest_then_commonest_kept_pieces(
        string syllable, bool pseudo, string expected)
    {
        var spelling = new UnitSpelling { Syllables = ["a k", "t a", "t a r"], PseudoSyllables = pseudo };
        Assert.Equal(expected, string.Join(' ', spelling.Rewrite(syllable.Split(' ')).Select(UnitSpelling.NameOf)));
    }

    [Theory]
    [InlineData(false, "N.OW")]
    [InlineData(true, "T.IY")]
    public void Syllables_are_counted_in_the_transcripts_or_in_the_lexicon(bool inLexicon, string kept)
    {
        UnitSelection selection = Select(
            new UnitOptions(UnitKind.Syllable) { CountsInLexicon = inLexicon, MaxSyllables = 1, SyllableThreshold = 1 },
            "no no no no tea eighty forty");

        Assert.Equal(kept, selection.Final.Units[^1].Name);
        Assert.Equal(6, selection.Final.Units[^1].States);
        Assert.Equal(inLexicon ? ["EY", "T.IY"] : ["EY", "T", "IY"], selection.Final.Lexicon["eighty"][0]);
    }

    [Fact]
    public void Pooling_leaves_five_classes_of_phone_beside_the_syllables()
    {
        var options = new UnitOptions(UnitKind.Syllable)
        {
            Language = "lt",
            PhoneMap = PhoneMaps.Pooled,
            SyllableThreshold = 3,
        };
        Assert.Equal(
            ["affricate", "fricative", "nasal", "plosive", "vowel", "n.a"],
            Select(options, "namas nagas naras čia").Final.Units.Skip(Inventory.Fillers).Select(unit => unit.Name));
    }

    [Fact]
    public void Unsoftening_reaches_lone_phones_and_the_ends_of_syllables_but_not_their_insides()
    {
        var options = new UnitOptions(UnitKind.Syllable)
        {
            Language = "lt",
            PhoneMap = PhoneMaps.Unsoftened,
            SyllableThreshold = 2,
        };
        Assert.Equal(["p'.i.l", "t", "i"], Select(options, "pilti pilka").Final.Lexicon["pilti"][0]);
    }

    [Fact]
    public void A_syllable_is_a_context_by_the_phone_at_its_edge()
    {
        Inventory units = Select(new UnitOptions(UnitKind.ContextSyllable) { SyllableThreshold = 1 }, "no tea").Final;
        var classes = ContextClasses.Of(units);
        Assert.Equal(classes.AsLeft[units.Find("OW")], classes.AsLeft[units.Find("N.OW")]);
        Assert.Equal(classes.AsRight[units.Find("N")], classes.AsRight[units.Find("N.OW")]);
        Assert.NotEqual(classes.AsLeft[units.Find("N.OW")], classes.AsRight[units.Find("N.OW")]);
    }

    [Fact]
    public void A_phone_map_is_read_or_refused_with_its_line()
    {
        Assert.Equal("nasal", PhoneMaps.Parse("# classes\nnasal\tM N\n", "map")["N"]);
        Assert.Equal(2, Assert.Throws<HarkException>(() => PhoneMaps.Parse("a M\nb M\n", "map")).Line);
        var random = new Random(10);
        for (int trial = 0; trial < 2000; trial++)
        {
            (Dictionary<string, string>? map, HarkException? error) =
                Workers.Attempt(() => PhoneMaps.Parse(random.GetString("ab#' \t\n\u0301", 12), "map"));
            Assert.True(map?.Count > 0 || error?.File == "map");
        }
    }

    [Theory]
    [InlineData("“Hello,” she said — twice.", "Hello she said twice")]
    [InlineData("<s> don't [cough] ++um++ e-mail </s>", "don't e-mail")]
    [InlineData("set -5, or .5", "set -5 or .5")]
    [InlineData("開けて。", "開けて")]
    public void A_transcript_loses_its_punctuation_and_its_marks_for_noise(string text, string words) =>
        Assert.Equal(words.Split(' '), Transcript.Words(text));

    private static UnitSelection Select(UnitOptions options, string transcript) => UnitSelection.For(
        [Generated.RecordingOf(transcript.Split(' '), [([0], true)])],
        new TrainingVocabulary(options),
        options with { LeastExamples = 1 },
        new TrainingLog("manifest"));
}
