using Hark.Core.Confidence;
using Hark.Core.Storage;
using Hark.Training.Corpora;
using Hark.Training.Recipes;
using Hark.Training.Units;

namespace Hark.Training.Tests.Training;

public sealed class OwnConfidenceTests
{
    private const int EnrolledTakes = 5;

    [Theory]
    [InlineData("01234")]
    [InlineData("13579")]
    public void Five_digits_of_one_voice_are_kept_and_its_other_five_are_rejected(string enrolled)
    {
        static string[] NameOf(ManifestRow row) => Path.GetFileNameWithoutExtension(row.Audio).Split('_');
        static bool IsForTraining(ManifestRow row) => NameOf(row)[2] is [< (char)('0' + EnrolledTakes)];
        bool IsEnrolled(ManifestRow row) => enrolled.Contains(NameOf(row)[0], StringComparison.Ordinal);
        List<bool> kept = [], accepted = [];
        foreach (var speaker in Manifest.Read(Needs.Data("digits.tsv")).GroupBy(row => row.Speaker))
        {
            TrainedModel trained = Train([.. speaker.Where(row => IsEnrolled(row) && IsForTraining(row))]);
            var recognizer = new Recognizer(trained.Open(speaker.Key), trained.Phrases());
            ILookup<bool, ManifestRow> tests = speaker.Where(row => !IsForTraining(row)).ToLookup(IsEnrolled);
            kept.AddRange(tests[true].Select(
                row => recognizer.Recognize(row.Audio) is { Accepted: true } result && result.Text == row.Text));
            accepted.AddRange(tests[false].Select(row => recognizer.Recognize(row.Audio).Accepted));
        }

        Assert.InRange(kept.Average(yes => yes ? 100 : 0), 92, 100);
        Assert.InRange(accepted.Average(yes => yes ? 100 : 0), 0, 10);
    }

    [Fact]
    public void Only_a_model_of_one_voice_has_a_garbage_model()
    {
        using var corpus = new ToneCorpus(18, wordsEach: 1);
        ManifestRow[] ofMany = [.. corpus.Rows.Select((row, i) => row with { Speaker = i < 9 ? "one" : "other" })];

        Assert.NotNull(Train(corpus.Rows).Open("one").Acoustics.Garbage);
        Assert.Null(Train(ofMany).Open("many").Acoustics.Garbage);
    }

    [Fact]
    public void The_garbage_model_costs_nothing_on_average_over_its_own_speech()
    {
        var row = new ManifestRow("a.wav", "", "a", "", new Dictionary<string, string>(), 1);
        var recording = new Recording(row, ["a"], [1, 10, 3, 30, 500, 500], [true, true, false]);

        GarbageModel garbage = Reread(OwnConfidence.Garbage([recording]), 2);

        Assert.Equal((0, 0), (garbage.NatsOf(recording[0]), garbage.NatsOf(recording[1])));
        Assert.Equal((-1, 3.5f), (garbage.NatsOf([2, 20]), garbage.NatsOf([5, 20])));
    }

    [Theory]
    [InlineData(0, 0, 1)]
    [InlineData(float.NaN, 1, 1)]
    [InlineData(0, 1, 2)]
    public void A_damaged_garbage_model_is_refused(float mean, float variance, int dimensions) => Assert.Contains(
        "section GARB", Assert.Throws<HarkException>(() => Reread(new([mean], [variance]), dimensions)).Message);

    private static GarbageModel Reread(GarbageModel garbage, int dimensions) =>
        GarbageModel.Read(new SectionReader(garbage.Write(), "model", GarbageModel.Tag), dimensions);

    private static TrainedModel Train(ManifestRow[] rows) =>
        new Trainer(new TrainingOptions(new UnitOptions(UnitKind.Word)), new Workers(), new TrainingLog("takes"))
            .Train(rows);
}
