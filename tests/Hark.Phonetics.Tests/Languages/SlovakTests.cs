using Hark.Phonetics.Languages;

namespace Hark.Phonetics.Tests.Languages;

public sealed class SlovakTests
{
    private static readonly Language Slovak = Language.Find("sk")!;

    [Theory]
    [InlineData(true, false, 0.98)]
    [InlineData(true, true, 0.95)]
    [InlineData(false, false, 0.88)]
    public void The_examples_of_the_thesis_are_among_the_pronunciations(bool exceptions, bool phrases, double floor)
    {
        Transcriber transcriber = Language.Find("sk", new(OwnExceptions: exceptions))!.Transcriber();
        (string[] Printed, string[] Ours)[] rows =
        [
            .. File.ReadLines(Needs.Data("papers/slovak-transcription.tsv")).Select(line => line.Split('\t'))
                .Where(row => row[0].Contains(' ') == phrases)
                .Select(row => (
                    row[1].Split('|').Select(Plain).ToArray(),
                    transcriber.Transcribe(row[0], 16).Select(way => Plain(way.ToString())).ToArray())),
        ];
        double found = rows.Average(row => row.Printed.Intersect(row.Ours).Any() ? 1.0 : 0);
        double variants = rows.Average(row => row.Ours.Length);
        TestContext.Current.TestOutputHelper!.WriteLine($"{found:P1} of {rows.Length}, {variants:F2} variants");
        Assert.InRange(found, floor, 1);
        Assert.InRange(variants, 1, 1.6);

        // The thesis is loose with backslashes, and parts t from s with an underscore.
        static string Plain(string phones) =>
            phones.Replace(" ", "").Replace(@"h\", "h").Replace(@"U\", "U").Replace("t_", "t").Replace("d_", "d");
    }

    [Theory]
    [InlineData("vypni svetlo", "v I p J I s v E t l O")]
    [InlineData("zníž teplotu", @"z J I: S c E p l O t U")]
    [InlineData("zapni ho v kuchyni", @"z a p J I h\ O f k U x I J I")]
    [InlineData("päť minút", @"p E J\ m I n U: t")]
    [InlineData("päť, minút", "p E c m I n U: t")]
    [InlineData("televízia", "t E l E v I: z I a")]
    [InlineData("nefunguje", "J E f U N g U j E")]
    [InlineData("skúsme!", "s k U: z m E")]
    [InlineData("o skúsme.", "O s k U: s m E")]
    [InlineData("neukáž", "J E U k a: S")]
    [InlineData("niektoré", "J I_^E k t O r E:")]
    [InlineData("hodín", @"h\ O J\ I: n")]
    [InlineData("rímsky", "r I: m s k I")]
    [InlineData("21", @"d v a ts ts a J\ j E d E n")]
    public void Words_and_phrases_from_outside_the_thesis(string text, string best) =>
        Assert.Equal(best, Slovak.Transcriber().Transcribe(text, 16)[0].ToString());

    [Theory]
    [InlineData("phonemic", "8 iE v tS a")]
    [InlineData("IPA", "ɟ ɪ̯ɛ ʊ̯ t͡ʃ a")]
    [InlineData("de", "d j j E v tS a")]
    [InlineData("en", "D Y EH UW CH AA")]
    public void Other_alphabets(string alphabet, string expected) =>
        Assert.Equal(expected, Slovak.Transcriber(alphabet).Transcribe("dievča", 16)[0].ToString());

    [Theory]
    [InlineData("k", "k|g")]
    [InlineData("v", "v|f|f_v")]
    [InlineData("dub", "d U p|d U b")]
    [InlineData("voda", @"v O d a")]
    public void A_recognizer_gets_each_form_that_the_next_word_can_cause(string word, string expected) =>
        Assert.Equal(expected, string.Join('|', Slovak.Pronouncer().Pronounce(word)));

    [Fact]
    public void A_model_gets_the_alphabet_whose_phones_it_has()
    {
        string[] german = "a a: E E: I I: O U p b t d k g m n N r l f v s z S x h j ts tS dZ".Split(' ');
        Assert.Equal("d j a z a", Slovak.PronouncerFor(german)!.Pronounce("ďaža")[0].ToString());
        Assert.Null(Slovak.PronouncerFor(["one", "two"]));
    }

    [Fact]
    public void Users_extend_both_dictionaries_and_come_first()
    {
        using var scratch = new Scratch();
        var options = new LanguageOptions(
            scratch.Write("e.dic", "^t~inder\nagmer = \"x\"\nkmer = k m E r"), scratch.Write("m.dic", "^hot+dog"));
        Transcriber transcriber = Language.Find("sk", options)!.Transcriber();
        Assert.Equal("t I n d E r", transcriber.Transcribe("Tinder", 1)[0].ToString());
        Assert.Equal("t a k m E r", transcriber.Transcribe("takmer", 1)[0].ToString());
        Assert.Contains(transcriber.Transcribe("hotdog", 1, explain: true)[0].Rules, rule => rule.Rule == "^hot+dog");
    }

    [Fact]
    public void Explaining_names_the_rules_of_the_thesis_in_order()
    {
        string rules = string.Join(
            '\n', Slovak.Transcriber().Transcribe("egyptská", 1, explain: true)[0].Rules.Select(rule => rule.Rule));
        Assert.Matches(@"(?s)3\.2-3\.7.*3\.8-3\.13.*3\.240", rules);
    }

    [Theory]
    [InlineData(428, 1718, "ɛ", 246.06)]
    [InlineData(481, 1084, "ɔ", 137.10)]
    [InlineData(682, 1315, "a", 59.91)]
    [InlineData(700, 1510, "æ", 145.60)]
    public void The_nearest_IPA_vowel(double f1, double f2, string vowel, double distanceHz)
    {
        (string nearest, double distance, _) = VowelChart.Nearest([f1, f2]).First();
        Assert.Equal(vowel, nearest);
        Assert.Equal(distanceHz, distance, 0.01);
    }

    [Fact]
    public void Three_formants_give_the_distance_of_table_3_5() =>
        Assert.Equal(260.36, VowelChart.Nearest([428, 1718, 2365]).First().DistanceWithF3Hz!.Value, 0.05);
}
