using Hark.Phonetics.Languages;
using Hark.Phonetics.Rewriting;
using Hark.Phonetics.Syllables;

namespace Hark.Phonetics.Tests.Languages;

public sealed class SlovakSyllableTests
{
    private static readonly Language Slovak = Language.Find("sk")!;

    [Fact]
    public void Every_boundary_that_the_thesis_prints_is_found()
    {
        string table = Needs.Data("papers/slovak-syllables.tsv");
        foreach (string[] row in File.ReadLines(table).Select(line => line.Split('\t')))
        {
            HashSet<int>[] ours = [.. Slovak.Syllabifier.Hyphenate(row[0]).Select(Boundaries)];
            HashSet<int>[] printed = [.. row[1].Split(" | ").Select(Boundaries)];
            Assert.True(printed.Any(ours[0].IsSupersetOf), row[0]);
            Assert.All(printed, split => Assert.Contains(ours, split.IsSubsetOf));
        }

        static HashSet<int> Boundaries(string split) =>
            [.. Enumerable.Range(0, split.Length).Where(i => split[i] == '-').Select((at, before) => at - before)];
    }

    [Theory]
    [InlineData("programové", "prog-ra-mo-vé")]
    [InlineData("sestra", "sest-ra ses-tra se-stra")]
    [InlineData("rozprávka", "roz-práv-ka")]
    [InlineData("naučiť", "na-u-čiť")]
    [InlineData("automat", "au-to-mat")]
    [InlineData("medza", "me-dza")]
    [InlineData("podzemie", "pod-ze-mie")]
    [InlineData("štvrť", "štvrť")]
    [InlineData("k", "k")]
    public void The_rules_decide_short_clusters_and_leave_the_rest_open(string word, string splits) =>
        Assert.Equal(splits, string.Join(' ', Slovak.Syllabifier.Hyphenate(word, SyllableMethod.Rules)));

    [Fact]
    public void No_syllable_starts_as_none_can() =>
        Assert.Equal(["ver-bo-vať"], Slovak.Syllabifier.Hyphenate("verbovať"));

    [Fact]
    public void A_word_of_unseen_syllables_is_still_split() =>
        Assert.Equal("žôf-gäň", Slovak.Syllabifier.Hyphenate("žôfgäň", SyllableMethod.Trigram)[0]);

    [Theory]
    [InlineData("ses-tra")]
    [InlineData("se-stra")]
    [InlineData("sest-ra")]
    public void A_model_follows_the_splits_that_it_was_trained_on(string split)
    {
        string saved = Slovak.Syllabifier.Train($"{split} vo-da\nstrom rak", "splits.txt").Save();
        Assert.Equal(
            split, new Syllabifier(Slovak, SyllableModel.Read(new DataFile("m", saved))).Hyphenate("sestra")[0]);
    }

    [Fact]
    public void Probabilities_sum_to_one_and_the_weights_trust_the_order_that_made_the_data()
    {
        var random = new Random(3);
        Syllable[] all =
            [.. "ptkm".SelectMany(onset => "aeio".Select(vowel => new Syllable($"{onset}", $"{vowel}", "")))];
        SyllableModel independent =
            SyllableModel.Train([.. Enumerable.Range(0, 3000).Select(_ => random.GetItems(all, 3))]);
        SyllableModel echoing =
            SyllableModel.Train([.. random.GetItems(all, 3000).Select(one => new[] { one, one, one })]);

        Assert.Equal(
            1, all.Append(SyllableModel.WordEdge)
                .Sum(next => independent.Probability(SyllableModel.WordEdge, all[1], next)), 0.02);
        Assert.InRange(echoing.Probability(SyllableModel.WordEdge, all[1], all[1]), 0.99, 1);
        Assert.InRange(independent.Probability(SyllableModel.WordEdge, all[1], all[1]), 0.02, 0.12);
    }

    [Fact]
    public void A_training_word_with_an_impossible_syllable_is_named() =>
        Assert.Equal(
            2, Assert.Throws<HarkException>(() => Slovak.Syllabifier.Train("vo-da\ns-trom", "splits.txt")).Line);
}
