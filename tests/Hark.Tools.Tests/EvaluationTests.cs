using Hark.Core.Numerics;
using Hark.Tools.Evaluation;
using Hark.Training.Corpora;
using static Hark.Tools.Evaluation.Outcome;

namespace Hark.Tools.Tests;

public class EvaluationTests
{
    // Newcombe, "Two-sided confidence intervals for the single proportion" (1998), the score method.
    [Theory]
    [InlineData(81, 263, 25.53, 36.62)]
    [InlineData(0, 20, 0, 16.11)]
    [InlineData(1, 29, 0.61, 17.18)]
    public void A_share_has_Wilsons_interval(int count, int total, double low, double high)
    {
        Rate rate = Rate.Share(count, total)!;
        Assert.Equal(low, rate.Low, 0.006);
        Assert.Equal(high, rate.High, 0.006);
    }

    [Fact]
    public void The_word_error_interval_covers_the_truth_although_errors_come_in_bursts()
    {
        var random = new Random(1);
        int covered = Enumerable.Range(0, 1000).Count(_ =>
            Rate.Ratio(Arrays.Of(100, _ => random.Next(2, 20)).Select(n => (random.Next(5) == 0 ? n : 0, n)).ToArray())
                is { Low: < 20, High: > 20 });
        Assert.InRange(covered, 920, 975);
    }

    [Fact]
    public void No_errors_in_a_few_recordings_is_not_certainty() =>
        Assert.InRange(Rate.Ratio([(0, 5), (0, 3)])!.High, 50, 100);

    [Fact]
    public void Edits_are_as_few_as_an_exhaustive_search_finds()
    {
        var random = new Random(2);
        for (int i = 0; i < 300; i++)
        {
            string[] said = Sentence(), heard = Sentence();
            List<Confusion> edits = WordAlignment.Edits(said, heard);
            Assert.Equal(Distance(said, heard), edits.Count);
            Assert.Equal(
                said.Length - heard.Length, edits.Count(e => e.Heard is null) - edits.Count(e => e.Said is null));
        }

        string[] Sentence() => random.GetItems(["a", "b", "c"], random.Next(7));

        static int Distance(string[] a, string[] b) => a.Length == 0 || b.Length == 0
            ? a.Length + b.Length
            : Math.Min(
                Distance(a[1..], b[1..]) + (a[0] == b[0] ? 0 : 1),
                1 + Math.Min(Distance(a[1..], b), Distance(a, b[1..])));
    }

    [Fact]
    public void A_scorecard_counts_each_kind_of_outcome()
    {
        Scorecard card = Score(
            """
            audio,text,intent,slots
            a.wav,"Lights ON, please.",,
            b.wav,lights off,,
            c.wav,stop it,,
            d.wav,,dim,Room=Hall;level=30.0
            e.wav,,dim,room=hall
            f.wav,,,
            g.wav,,,
            """,
            """
            {"file":"/pi/a.wav","accepted":false}
            {"file":"/pi/a.wav","accepted":true,"text":"lights on please"}
            {"file":"/pi/a.wav","accepted":true,"text":"stop"}
            {"file":"b.wav","accepted":true,"text":"lights on"}
            {"file":"d.wav","accepted":true,"intent":"dim","slots":{"level":30,"room":"hall"}}
            {"file":"e.wav","accepted":true,"intent":"dim","slots":{"level":30,"room":"hall"}}
            {"file":"C:\\x\\f.wav","accepted":true,"text":"stop"}
            """);
        Assert.Equal(
            [Correct, Wrong, Missed, Correct, Wrong, FalseAccept, RightlyRejected],
            card.Trials.Select(trial => trial.Outcome));
        Assert.Equal((40.0, 50.0), (card.Correct!.Percent, card.FalseAccepts!.Percent));
        Assert.Equal((3, 7), (card.WordError!.Count, card.WordError.Total));
        Assert.Equal(
            [new("off", "on"), new(null, "level=30"), new(null, "stop")], card.Confusions.Select(c => c.Confusion));
    }

    [Fact]
    public void Files_of_one_name_are_told_apart_by_their_folders()
    {
        const string Results = """
            {"file":"/pi/no/1.wav","accepted":true,"text":"no"}
            {"file":"/pi/yes/1.wav","accepted":true,"text":"yes"}
            """;
        Assert.Equal(100, Score("audio,text\nyes/1.wav,yes\nno/1.wav,no", Results).Correct!.Percent);
        Assert.Throws<HarkException>(() => Score("audio,text\n1.wav,yes", Results));
    }

    [Fact]
    public void Each_point_of_the_trade_off_is_what_its_threshold_would_give()
    {
        var random = new Random(3);
        Trial[] trials = Arrays.Of(200, i => new Trial(
            new ManifestRow("a.wav", "", i % 2 == 0 ? "go" : "", "", new Dictionary<string, string>(), i),
            new RecognitionResult { Text = "go", Confidence = Math.Round(random.NextDouble(), 3 + (i % 3)) }));
        var tradeOff = new TradeOff(new Scorecard(trials));
        foreach (OperatingPoint point in tradeOff.Points)
        {
            Trial[] accepted = Array.FindAll(trials, trial => trial.Result.Confidence >= point.Threshold);
            Assert.Equal(accepted.Count(trial => trial.Row.MustBeRejected), point.FalseAccepts!.Count);
            Assert.Equal(accepted.Count(trial => !trial.Row.MustBeRejected), point.Correct!.Count);
        }

        double sixthHighest =
            trials.Where(t => t.Row.MustBeRejected).Select(t => t.Result.Confidence).OrderDescending().ElementAt(5);
        Assert.InRange(tradeOff.Suggest(5)!.Threshold - sixthHighest, 1e-12, 0.0010001);
    }

    [Fact]
    public void A_recording_with_no_result_does_not_borrow_that_of_its_namesake()
    {
        Scorecard card = Score(
            "audio,text\nann/1.wav,yes\nbob/1.wav,yes\ncafé.wav,yes",
            """
            {"file":"C:\\takes\\ann\\1.wav","accepted":true,"text":"yes"}
            {"file":"eve/1.wav","accepted":true,"text":"no"}
            {"file":"cafe\u0301.wav","accepted":true,"text":"yes"}
            """);

        Assert.Equal([Outcome.Correct, Outcome.Missed, Outcome.Correct], card.Trials.Select(trial => trial.Outcome));
    }

    [Theory]
    [InlineData("[\n {\"file\": \"a.wav\",\n  \"accepted\": true, \"text\": \"yes\"},\n]")]
    [InlineData("// from the Pi\n{\n \"file\": \"a.wav\",\n \"accepted\": true,\n \"text\": \"yes\",\n}\n")]
    public void Results_may_be_indented_or_in_an_array(string results) =>
        Assert.Equal(100, Score("audio,text\na.wav,yes", results).Correct!.Percent);

    [Fact]
    public void Damaged_results_are_refused_with_a_message()
    {
        const string Line =
            """{"file":"a.wav","accepted":false,"alternatives":[{"text":"a","slots":{"n":1},"confidence":0.5}]}""";
        Fuzz.Run(500, random => _ = new TradeOff(
            Score("audio,text\na.wav,a", Fuzz.Text(Line, random, "null", "1e999", "[]", "{}", "\\ud800", ":", ","))));
    }

    private static Scorecard Score(string manifest, string results)
    {
        IReadOnlyList<ManifestRow> rows = Manifest.Parse(manifest, "set.csv");
        var saved = new SavedResults(results, "results.jsonl", rows);
        return new Scorecard([.. rows.Select(row => new Trial(row, saved.Of(row.Audio)))]);
    }
}
