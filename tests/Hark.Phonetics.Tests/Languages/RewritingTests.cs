using Hark.Phonetics.Diphones;
using Hark.Phonetics.Languages;
using Hark.Phonetics.Rewriting;

namespace Hark.Phonetics.Tests.Languages;

/// <summary>The engine, through a language made of files alone.</summary>
public sealed class RewritingTests : IDisposable
{
    private const string Plain = "step plain\n[\"abdeiknpt\"] -> [a b d e i k n p t]\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("a -> e\ne -> i", "ae", "e i")]
    [InlineData("a -> e\nstep next\ne -> i", "ae", "i i")]
    [InlineData("a -> a / _ n\na -> e", "ana", "a n e")]
    [InlineData("[b d] -> [p t] / _ #", "bad dab", "b a t d a p")]
    [InlineData("[b d] -> [p t] / _ # ,", "bad dab, a", "b a d d a p a")]
    [InlineData("a -> e / _ [b d]* i / # k? _", "kabdabdi", "k e b d e b d i")]
    [InlineData("n k -> N | n k | ∅", "anka", "a N a|a n k a|a a")]
    [InlineData("a -> a | e", "aba", "a b a|a b e|e b a|e b e")]
    [InlineData("a -> a - / _ i\nstep next\na i -> ai\na - i -> never", "ai", "ai")]
    [InlineData("a -> a - / _ i\nstep next\na - i -> a j i", "ai", "a j i")]
    [InlineData("a -> o / _ ! #", "ba. ba ba! ba", "b a b o b o b a")]
    public void Rules_do_what_the_notation_says(string rules, string text, string expected) =>
        Assert.Equal(expected, string.Join('|', Make($"{Plain}step test\n{rules}").Transcriber().Transcribe(text, 16)));

    [Theory]
    [InlineData("^ba = p", "baba", "p b a")]
    [InlineData("ba$ = p", "baba", "b a p")]
    [InlineData("ba = p\nbab = \"k\" | t", "baba", "k a|t a")]
    [InlineData("^a b = e", "a b", "e")]
    public void Exceptions_replace_the_longest_fragment_where_it_is_anchored(
        string entries, string text, string expected)
    {
        Language language = Make(Plain, new(_scratch.Write("mine.dic", entries)));
        Assert.Equal(expected, string.Join('|', language.Transcriber().Transcribe(text, 16)));
    }

    [Fact]
    public void Forks_are_cut_to_the_limit_with_the_fewest_departures_first()
    {
        IReadOnlyList<Transcription> ways = Make($"{Plain}step fork\na -> a | e").Transcriber()
            .Transcribe(new string('a', 150), 16);
        Assert.Equal([0, .. Enumerable.Repeat(1, 15)], ways.Select(way => way.Phones.Count(phone => phone == "e")));
    }

    [Theory]
    [InlineData("a -> b", "needs a step")]
    [InlineData("step s\n@X -> b", "@X is not defined")]
    [InlineData("step s\n[a b] -> [c]", "same size")]
    [InlineData("step s\na -> b / c", "exactly one _")]
    [InlineData("step s\n\"ž\" -> b", "U+017E")]
    [InlineData("step s\na -> b / _ a* a* a* b", "too many")]
    [InlineData("include spelling.rules", "include itself")]
    public void A_faulty_rule_is_named_with_its_line(string rules, string cause)
    {
        HarkException e = Assert.Throws<HarkException>(() => Make(rules).Transcriber());
        Assert.Contains(cause, e.Cause);
        Assert.EndsWith("spelling.rules", e.File);
        Assert.Equal(rules.Split('\n').Length, e.Line);
    }

    [Fact]
    public void Rules_that_grow_a_word_without_end_are_stopped()
    {
        Language language = Make(Plain + string.Concat(Enumerable.Repeat("step grow\na -> a a a a\n", 50)));
        Assert.Contains(
            "longer than", Assert.Throws<HarkException>(() => language.Transcriber().Transcribe("a", 1)).Message);
    }

    [Theory]
    [InlineData("sk")]
    [InlineData("lt")]
    public void Damaged_language_files_work_or_are_refused(string code)
    {
        var random = new Random(9);
        string[] pieces = [.. "[ ] * ? \" | / _ -> @ < > # ∅ = ^ $ : , \n".Split(' '), " ", ""];
        string[] files = Directory.GetFiles(Needs.Repository($"src/Hark.Phonetics/Languages/Data/{code}"));
        Dictionary<string, string> texts = files.ToDictionary(
            file => Path.GetFileName(file), file => string.Join(
                '\n', File.ReadLines(file).Take(file.EndsWith(".model", StringComparison.Ordinal) ? 20 : 999)));
        int refused = 0;
        for (int round = 0; round < Fuzz.Rounds(120); round++)
        {
            string victim = texts.Keys.Order().ElementAt(round % texts.Count);
            foreach ((string name, string text) in texts)
            {
                int at = random.Next(text.Length - 3);
                _scratch.Write(
                    name, name != victim
                        ? text
                        : text.Remove(at, random.Next(3)).Insert(at, pieces[random.Next(pieces.Length)]));
            }

            try
            {
                Language language = Language.Find(_scratch.Folder)!;
                Array.ForEach(
                    language.Settings.Alphabets,
                    alphabet => language.Pronouncer(alphabet).Pronounce("predstava 2021 dienos"));
                language.Syllabifier.Hyphenate("sestra");
                PhonemeSet.Of(language);
            }
            catch (HarkException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, Fuzz.Rounds(10), Fuzz.Rounds(110));
    }

    [Fact]
    public void A_file_past_the_limits_is_refused() => Assert.Throws<HarkException>(() =>
        new DataFile("long", new string('a', DataFile.MaxLineLength + 1)).ForEachLine((_, _) => { }));

    private Language Make(string rules, LanguageOptions? options = null)
    {
        _scratch.Write("language.txt", "name Test\nletters abdeiknpt\nalphabets own");
        _scratch.Write("spelling.rules", rules);
        return Language.Find(_scratch.Folder, options)!;
    }
}
