using Hark.Phonetics.Languages;

namespace Hark.Phonetics.Tests.Languages;

public sealed class LithuanianTests
{
    private static readonly Language Lithuanian = Language.Find("lt")!;

    [Theory]
    [InlineData("MKD", "apliñk", "a p' l' iw1 k")]
    [InlineData("MKD", "káršto", "k a:2r s2 t o:")]
    [InlineData("MKD", "kar̃štis", "k ar'1 s2' t' i s")]
    [InlineData("MKD", "pareigū̃nai", "p a r' ei g u:1 n ai")]
    [InlineData("MK", "laũkas", "l au:1 k a s")]
    [InlineData("MK", "píenas", "p' i:2e n a s")]
    [InlineData("MK", "pi̇̀lnas", "p' i0 l n a s")]
    [InlineData("MK", "ačiū", "a c2' u:")]
    [InlineData("MK", "ieškoti", "j' ie s2 k o: t' i")]
    [InlineData("MK", "užsienis", "u s' ie n' i s")]
    [InlineData("MK", "dirbti", "d' i r' p' t' i")]
    [InlineData("MK", "daug, daug darbo", "d au k d au g d a r b o:")]
    [InlineData("MK", "paimk", "p a i m k")]
    [InlineData("MD", "penkì", "p' ew' k' i")]
    [InlineData("KD", "penkì", "p ew k i0")]
    [InlineData("D", "penkì", "p ew k i")]
    [InlineData("K", "penkì", "p e w k i0")]
    [InlineData("M", "káltas", "k a l t a s")]
    [InlineData("kasparaitis", "kal̃tas", "k A L t a s")]
    [InlineData("kasparaitis", "keliãs laũkia", "k' e l' eA s l A W k' e")]
    [InlineData("ipa", "čia", "t͡ʃʲ ɛ")]
    [InlineData("en", "liūtas", "L Y UW T AA S")]
    public void Spelling_to_phones(string alphabet, string text, string best) =>
        Assert.Equal(best, Lithuanian.Transcriber(alphabet).Transcribe(text, 16)[0].ToString());

    [Theory]
    [InlineData("plain", false, null)]
    [InlineData("prefix-kept", true, null)]
    [InlineData("corrected", true, null)]
    [InlineData("illustration", true, null)]
    [InlineData("assimilated", true, "assimilated")]
    [InlineData("syllable-normalisation", true, "normalized")]
    public void The_splits_of_the_thesis_hold_at_their_stage(string heading, bool exceptions, string? stage)
    {
        Syllabifier syllabifier = Language.Find("lt", new(OwnExceptions: exceptions))!.Syllabifier;
        Assert.All(ThesisRows.Lithuanian(heading), row =>
        {
            string split = syllabifier.Hyphenate(row.Input)[0];
            Assert.Equal(
                row.Expected.Replace(' ', '-').Replace("s2", "š").Replace("z2", "ž"),
                stage is null ? split : syllabifier.Stage(stage)(split));
        });
    }

    [Fact]
    public void The_phonemes_of_the_thesis_hold() => Assert.All(ThesisRows.Lithuanian("phonemes"), row =>
        Assert.Equal(row.Expected.Replace("š", "s2"), Lithuanian.Transcriber().Transcribe(row.Input, 1)[0].ToString()));

    [Fact]
    public void Words_are_rewritten_in_the_syllables_of_H_1()
    {
        // Appendix B prints H_1 in the odd columns, in letters with digits for their accents.
        IEnumerable<string> h1 = File.ReadLines(Needs.Data("papers/lithuanian-acoustic-modelling.txt"))
            .Take(5351..5441).Where(line => !line.Contains("H_1"))
            .SelectMany(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Where((_, i) => i % 2 == 0))
            .Where(unit => unit.All(char.IsAscii) && !unit.Contains('\'') && !unit.Contains('w'))
            .Select(unit => Replace(unit, "s2=š z2=ž c2=č e3=ė a1=ą e1=ę u:=ū i:=y"));
        var spelling = new UnitSpelling { Syllables = [.. h1.Select(unit => Best(unit).ToString())] };
        Assert.All(ThesisRows.Lithuanian("H_1SP"), row => Assert.Equal(
            row.Expected,
            Replace(string.Join('-', Units(row.Input)), "'.= .= o:=o a:=ą")));

        string[] Units(string word) => spelling.Spell(word, Best(word).Phones, Lithuanian.Syllabifier);

        static Transcription Best(string text) => Lithuanian.Transcriber().Transcribe(text, 1)[0];

        static string Replace(string text, string pairs) =>
            pairs.Split(' ').Select(pair => pair.Split('='))
                .Aggregate(text, (all, pair) => all.Replace(pair[0], pair[1]));
    }

    [Theory]
    [InlineData("neuždengtais", "neu-ždeng-tais")]
    [InlineData("pusfinalio", "pu-sfi-na-lio")]
    [InlineData("psichika", "psi-chi-ka")]
    [InlineData("pi̇̀lnas", "pìl-nas")]
    [InlineData("píenas", "píe-nas")]
    public void The_template_alone(string word, string split) =>
        Assert.Equal([split], Language.Find("lt", new(OwnExceptions: false))!.Syllabifier.Hyphenate(word));
}
