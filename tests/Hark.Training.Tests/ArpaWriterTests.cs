using Hark.Core.Ngrams;
using Hark.Core.Numerics;
using Hark.Ngrams;
using Hark.Training.Ngrams;

namespace Hark.Training.Tests;

public class ArpaWriterTests
{
    [Fact]
    public void After_every_history_the_probabilities_add_up_to_one()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 40; trial++)
        {
            string[] words = Arrays.Of(random.Next(1, 9), i => $"w{i}");
            NgramTable table =
                Estimate(
                    Arrays.Of(random.Next(1, 30), _ => random.GetItems(words, random.Next(1, 7))), 1 + (trial % 4));
            for (int history = 0; history < table.HistoryCount; history++)
            {
                Assert.Equal(
                    1, table.Words.Where(word => word != "<s>").Sum(word => Probability(table, history, word)), 0.015);
            }
        }
    }

    [Fact]
    public void A_word_that_follows_many_others_is_likelier_in_a_new_place_than_a_commoner_one_that_follows_one()
    {
        string[] sentences =
            [.. Enumerable.Repeat("san francisco", 6), "a lamp", "the lamp", "my lamp", "one lamp", "new"];
        NgramTable table = Estimate(Array.ConvertAll(sentences, sentence => sentence.Split(' ')), 3);
        int After(string word) => table.Follow(NgramTable.Root, Array.IndexOf(table.Words, word), out _);

        Assert.True(Probability(table, After("new"), "lamp") > 2 * Probability(table, After("new"), "francisco"));
        Assert.True(Probability(table, After("san"), "francisco") > Probability(table, After("san"), "lamp"));
    }

    [Fact]
    public void Sentences_lose_their_case_punctuation_and_marks()
    {
        using var scratch = new Scratch();

        List<string[]> sentences =
            ExampleSentences.Read([scratch.Write("a.txt", "# mine\n- Don’t STOP, please!\r\n\n<s> go on </s>\n...")]);

        Assert.Equal([["don't", "stop", "please"], ["go", "on"]], sentences);
    }

    private static NgramTable Estimate(string[][] sentences, int order) =>
        ArpaReader.Read(ArpaWriter.Estimate(sentences, order).Split('\n'), "built.arpa");

    private static double Probability(NgramTable table, int history, string word)
    {
        table.Follow(history, Array.IndexOf(table.Words, word), out int cost);
        return Math.Exp(-cost / (double)Gram.PerNat);
    }

    [Theory]
    [InlineData("go ", 2_500_001, "5000000 words")]
    [InlineData("o", 257, "256 letters")]
    public void The_limits_hold_for_all_files_together(string piece, int times, string limit)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("a.txt", "go\n# " + string.Concat(Enumerable.Repeat(piece, times)));

        Assert.Contains(limit, Assert.Throws<HarkException>(() => ExampleSentences.Read([path, path])).Cause);
    }

    [Fact]
    public void Any_sentences_that_are_read_give_a_model_that_can_be_read_back()
    {
        using var scratch = new Scratch();
        Fuzz.Run(300, random =>
        {
            string text =
                Fuzz.Text("go on\n# no", random, "#", " <UNK> ", " </S>. ", "\\end\\", " \\2-grams: ", "\u0085");
            string arpa = ArpaWriter.Estimate(ExampleSentences.Read([scratch.Write("a.txt", text)]), random.Next(1, 4));
            Assert.Null(Record.Exception(() => ArpaReader.Read(arpa.Split('\n'), "a.arpa")));
        });
    }
}
