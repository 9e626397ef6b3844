using Hark.Core.Numerics;
using Hark.Tools.Evaluation;
using Hark.Training.Corpora;

namespace Hark.Tools.Tests;

public class CrossValidationTests
{
    private static readonly IReadOnlyList<ManifestRow> Rows = Manifest.Parse(
        "audio\tspeaker\ttext\n" + string.Concat(Arrays.Of(60, i => $"{i}.wav\ts{i / 15}\tword{i % 3}\n")), "m.tsv");

    // The worked examples are from Laurinčiukaitė's thesis.
    [Theory]
    [InlineData(0.48, new[] { 99.70, 99.60, 99.90, 99.40, 98.60 })]
    [InlineData(3.59, new[] { 79.20, 97.20, 87.39, 97.80, 93.90, 94.00, 94.39, 98.60, 98.40, 98.20 })]
    public void The_interval_over_folds_is_that_of_the_thesis(double expected, double[] scores) =>
        Assert.Equal(expected, ThesisIntervals.OverFolds(scores), 0.005);

    [Fact]
    public void The_interval_of_one_test_set_is_that_of_the_thesis() =>
        Assert.Equal(1.40, ThesisIntervals.OverTrials(92.20, 990), 0.005);

    [Theory]
    [InlineData(1, 0.95, 12.706)]
    [InlineData(2, 0.95, 4.303)]
    [InlineData(3, 0.90, 2.353)]
    [InlineData(4, 0.90, 2.132)]
    [InlineData(9, 0.90, 1.833)]
    [InlineData(30, 0.95, 2.042)]
    public void Student_quantiles_match_the_tables(int freedom, double level, double t) =>
        Assert.Equal(t, ThesisIntervals.StudentT(freedom, level), 0.001);

    [Fact]
    public void Folds_test_every_row_once_and_share_out_each_word()
    {
        Fold[] folds = Folds.ByRecording(Rows, 5, "m.tsv");

        Assert.Equal(Rows, folds.SelectMany(fold => fold.Test).OrderBy(row => row.Line));
        Assert.All(folds, fold => Assert.Equal(Rows.Except(fold.Test), fold.Training));
        Assert.All(
            folds, fold => Assert.Equal([4, 4, 4], fold.Test.CountBy(row => row.Text).Select(word => word.Value)));
    }

    [Fact]
    public void Folds_by_speaker_never_train_on_the_speaker_tested()
    {
        Assert.Equal(["s0", "s1", "s2", "s3"], Folds.BySpeaker(Rows, null, "m.tsv").Select(fold => fold.Name));
        Assert.All(Folds.BySpeaker(Rows, 2, "m.tsv"), fold =>
            Assert.Empty(fold.Test.IntersectBy(fold.Training.Select(row => row.Speaker), row => row.Speaker)));
        Assert.Contains("only 4", Assert.Throws<HarkException>(() => Folds.BySpeaker(Rows, 5, "m.tsv")).Message);
    }
}
