using Hark.Core.Search;
using Hark.Phonetics.Diphones;
using Hark.Phonetics.Languages;

namespace Hark.Phonetics.Tests.Languages;

public sealed class DiphoneTests
{
    private static readonly Language Lithuanian = Language.Find("lt")!;
    private static readonly PhonemeSet Set = PhonemeSet.Of(Lithuanian);

    [Fact]
    public void The_phonemes_and_classes_are_those_of_the_paper()
    {
        string[][] rows =
            [
                .. File.ReadLines(Needs.Data("papers/lithuanian-phonemes.tsv")).Where(line => line[0] != '#')
                    .Select(line => line.Split('\t')),
            ];
        Assert.Equal(rows.Select(row => row[0]).Order(), Set.All.Select(Set.Name).Order());
        (string Label, PhonemeClass Classes)[] kinds =
        [
            ("vowel", PhonemeClass.Vowel), ("P*", PhonemeClass.VoicelessStop), ("Z*", PhonemeClass.Fricative),
            ("B*", PhonemeClass.VoicedStop | PhonemeClass.VoicedAffricate),
        ];
        Assert.All(
            rows, row => Assert.All(
                kinds, kind => Assert.Equal(row[1].Contains(kind.Label), Set.Is(Set.Number(row[0]), kind.Classes))));
    }

    [Fact]
    public void Diphones_cross_words_but_not_pauses()
    {
        IEnumerable<Diphone> diphones = Lithuanian.Transcriber("kasparaitis").Stretches("Tas du, ß o.", _ => { })
            .SelectMany(stretch => Diphone.Between(stretch.Select(Set.Number)));
        Assert.Equal("_-t t-a a-z z-d d-u u-_ _-oo oo-_", string.Join(' ', diphones.Select(Set.Name)));
    }

    [Fact]
    public void Coverage_and_folds_agree_with_a_count_on_paper()
    {
        // Five parts of four: a-p is half of the text, a-t is in four parts, and each part has one of its own.
        string[] names = "a-p a-p a-t e-p  a-p a-p a-t e-t  a-p a-p a-t e-k  a-p a-p a-t e-s  a-p a-p o-p o-p".Split(
            ' ', StringSplitOptions.RemoveEmptyEntries);
        var counts = new DiphoneCounts(Set, names.Select(Set.Parse).ToArray());
        Assert.Equal([50, 70, 80, 85, 90, 95, 100], counts.CoverageCurve());
        Assert.Equal([1, 2, 2, 7], new[] { 50, 50.1, 70, 100 }.Select(percent => counts.Covering(percent).Length));
        Assert.Equal(new CrossValidation(6, 1, 1.2, 30, 4.2), counts.CrossValidate([100])[0]);
    }

    [Theory]
    [InlineData("a-dZ'", "a-g", 1)]
    [InlineData("a-tS'", "a-p", 1)]
    [InlineData("l-tS", "l-p", 1)]
    [InlineData("l'-tS'", "l'-p'", 1)]
    [InlineData("j-tS", "j-p'", 1)]
    [InlineData("l-dz", "l-b", 1)]
    [InlineData("l'-dz'", "l'-b'", 1)]
    [InlineData("j-dz'", "j-b", 1)]
    [InlineData("aA-d'", "aA-b", 2)]
    [InlineData("j-d", "j-g", 2)]
    [InlineData("s-k", "s-p", 3)]
    [InlineData("l'-tS'", "l'-p", 4)]
    [InlineData("j-d'", "j-b", 4)]
    [InlineData("w-d", "w-b", 4)]
    [InlineData("a-b", "a-dz", 4)]
    [InlineData("a-b", "a-p", 4)]
    public void The_substitutions_of_the_paper_start_at_their_level(string wanted, string other, int from) =>
        Assert.All(
        [0, 1, 2, 3], level =>
            Assert.Equal(level >= from, Reduction.CanSubstitute(Set, level, Set.Parse(wanted), Set.Parse(other))));

    [Theory]
    [InlineData("lt", 92)]
    [InlineData("sk", 53)]
    [InlineData("en", 40)]
    public void Every_pair_has_a_plan_that_needs_only_the_inventory(string code, int phonemes)
    {
        PhonemeSet set = PhonemeSet.Of(Language.Find(code));
        Assert.Equal(phonemes, set.Count);
        using var scratch = new Scratch();
        foreach (int length in (int[])[1, 30_000])
        {
            var counts = new DiphoneCounts(set, new Random(length).GetItems([.. set.Pairs], length));
            for (int level = 0; level <= Reduction.MaxLevel; level++)
            {
                DiphonePlan plan = new Reduction(level, Stretch: level % 2 == 0).Plan(counts, 95);
                Assert.Null(plan.Fault());
                Assert.Empty(
                    plan.With(PlanAction.Stretch).Select(pair => pair.Left)
                        .Intersect(plan.With(PlanAction.Stretch).Select(pair => pair.Right)));
                Assert.All(
                    plan.With(PlanAction.HalfPhones),
                    pair => Assert.Equal(pair, new Diphone(plan[pair].First.Left, plan[pair].Second.Right)));
                DiphonePlan read = DiphonePlan.Read(scratch.Write("plan.tsv", plan.ToTable(counts)), set);
                Assert.Equal(set.Pairs.Select(pair => plan[pair]), set.Pairs.Select(pair => read[pair]));
            }
        }
    }

    [Fact]
    public void The_paper_stretches_1496_diphones_and_substitutes_p_and_b()
    {
        var counts = new DiphoneCounts(Set, Set.Pairs.ToArray());
        DiphonePlan stretched = new Reduction(0, true).Plan(counts, 100);
        Assert.Equal(1496, stretched.With(PlanAction.Stretch).Count());
        Assert.Equal(PlanAction.Stretch, stretched[Set.Parse("a-b")].Action);
        Assert.All(["ie-b", "uo-s", "r-t"], name => Assert.Equal(PlanAction.Use, stretched[Set.Parse(name)].Action));

        DiphonePlan plan = new Reduction(1, false).Plan(counts, 100);
        Assert.Equal(
            ["a-p", "l-p", "l'-p'", "l-b", "l'-b'", "j-b", "a-g"],
            new[] { "a-tS'", "l-tS", "l'-tS'", "l-dz", "l'-dz'", "j-dz'", "a-g" }.Select(
                name => Set.Name(plan[Set.Parse(name)].First)));
    }

    [Fact]
    public void A_damaged_plan_is_usable_or_refused()
    {
        PhonemeSet set = PhonemeSet.Of(null);
        var random = new Random(4);
        var counts = new DiphoneCounts(set, random.GetItems([.. set.Pairs], 900));
        string table = new Reduction(2, true).Plan(counts, 99).ToTable(counts);
        using var scratch = new Scratch();
        int refused = Enumerable.Range(0, Fuzz.Rounds(100)).Count(_ =>
        {
            string path = scratch.Write("plan.tsv", table.Remove(random.Next(table.Length - 9), random.Next(9)));
            Exception? fault = Record.Exception(() => DiphonePlan.Read(path, set));
            return fault is not null && Assert.IsType<HarkException>(fault).File == path;
        });
        Assert.InRange(refused, Fuzz.Rounds(50), Fuzz.Rounds(100));
    }

    [Fact]
    public void Prompts_cover_everything_and_none_is_needless()
    {
        var random = new Random(5);
        Diphone[] pool = [.. Set.Pairs.Take(200)];
        (string Text, Diphone[] Diphones)[] sentences =
            [.. Enumerable.Range(0, 500).Select(i => ($"{i}", random.GetItems(pool, random.Next(3, 20))))];
        List<Prompt> prompts = Prompts.Choose(sentences, pool);
        Diphone[][] chosen =
            [.. prompts.Select(prompt => sentences.Single(sentence => sentence.Text == prompt.Text).Diphones)];
        Assert.Equal(200, chosen.SelectMany(diphones => diphones).Distinct().Count());
        Assert.Equal(200, prompts.Sum(prompt => prompt.NewDiphones));
        Assert.All(
            chosen, one => Assert.NotEmpty(one.Except(chosen.Where(other => other != one).SelectMany(other => other))));
        Assert.InRange(prompts.Count, 1, 30);
    }

    [Fact]
    public void The_sentences_of_a_grammar_hold_every_join_between_words()
    {
        // Any of 80 words, then through an empty arc any of them again: too many pairs to meet by chance.
        string[] words = [.. Enumerable.Range(0, 80).Select(i => $"w{i}")];
        WordArc[] arcs =
            [new(1, 2, WordArc.Empty), .. words.SelectMany((_, i) => new WordArc[] { new(0, 1, i), new(2, 3, i) })];
        var graph =
            new WordGraph(words, arcs, [float.PositiveInfinity, float.PositiveInfinity, float.PositiveInfinity, 0]);
        List<string> sentences = GraphSentences.Of(graph, word => (word, word));
        Assert.Equal(words.SelectMany(first => words.Select(second => $"{first} {second}")).Order(), sentences.Order());
    }
}
