using Hark.Core.Acoustics;
using Hark.IO.Audio;
using Hark.Tools.Evaluation;
using Hark.Training.Corpora;
using Hark.Training.Models;

namespace Hark.Tools.Tests;

/// <summary>Figures on real speech that the command line does not give. Each test prints what it measured.</summary>
public class CorpusTests(ITestOutputHelper output)
{
    private const int Rate = 16000;

    [Fact]
    public void Integer_scoring_loses_at_most_three_tenths_of_a_point()
    {
        MixtureTable shipped = Model.English.Acoustics.Mixtures;
        double Correct(IAcousticScorer scorer)
        {
            Trial[] trials = [.. Trials("coffee", scorer), .. Trials("commands", scorer)];
            return Percent(trials.Where(trial => !trial.Row.MustBeRejected));
        }

        double integer = Correct(new GaussianScorer(shipped));
        double reference = Correct(new FloatScorer(MixtureQuantizer.Restore(shipped)));

        output.WriteLine($"integer {integer:0.00}%, floating point {reference:0.00}%");
        Assert.InRange(reference - integer, -2, 0.3);
    }

    [Fact]
    public void Orders_joined_with_other_talk_lose_at_most_two_points()
    {
        IReadOnlyList<ManifestRow> orders = Rows("coffee"), talk = Rows("librispeech-test");
        Recognizer files = new(Model.English, GrammarOf("coffee")), stream = new(Model.English, files.Grammar);
        List<Trial> alone = [], joined = [];
        List<(RecognitionResult Result, double Delay)> answers = [];
        int strays = 0;
        long position = 0;
        foreach ((int index, ManifestRow order) in orders.Index())
        {
            strays += Listen(stream, talk[index % talk.Count], ref position).Count;
            List<(RecognitionResult Result, double Delay)> heard = Listen(stream, order, ref position);
            alone.Add(new Trial(order, files.Recognize(order.Audio)));
            joined.Add(
                new Trial(order, heard is [var first, ..] ? first.Result : new() { Reason = RejectionReason.NoMatch }));
            answers.AddRange(heard);
        }

        // An order that has both milk and sugar cannot go on, and is answered sooner.
        ILookup<bool, double> delays = answers.ToLookup(
            x => x.Result.Slots.ContainsKey("milkAmount") && x.Result.Slots.ContainsKey("sugarAmount"), x => x.Delay);
        double[] quick = [.. delays[true].Order()], slow = [.. delays[false].Order()];
        output.WriteLine(
            $"alone {Percent(alone):0.0}%, joined {Percent(joined):0.0}% " +
            $"in {position / Rate / 60} minutes, {strays} strays; " +
            $"median delay {quick[quick.Length / 2]:0.000} s for {quick.Length}, "
            + $"{slow[slow.Length / 2]:0.000} s for {slow.Length}");
        Assert.InRange(Percent(alone) - Percent(joined), -5, 2);
        Assert.InRange(strays, 0, 2);
        Assert.InRange(quick[quick.Length / 2], 0, 0.4);
        Assert.InRange(slow[slow.Length / 2], 0, 0.9);
    }

    // The commands accepted while a recording plays, each with the time since its last word.
    private static List<(RecognitionResult Result, double Delay)> Listen(
        Recognizer stream, ManifestRow row, ref long position)
    {
        var accepted = new List<(RecognitionResult, double)>();
        for (ReadOnlySpan<float> rest = AudioReader.ReadAll(row.Audio, Rate); !rest.IsEmpty;)
        {
            stream.TryHear(rest[..Math.Min(160, rest.Length)], out int consumed, out RecognitionResult? result);
            rest = rest[consumed..];
            position += consumed;
            if (result is { Accepted: true })
            {
                accepted.Add((result, (position / (double)Rate) - result.Words[^1].End));
            }
        }

        return accepted;
    }

    private static IEnumerable<Trial> Trials(string set, IAcousticScorer? scorer)
    {
        var recognizer = new Recognizer(
            Model.English, Model.English.SpaceOf(GrammarOf(set)), new() { Threshold = 0 }, scorer);
        return Rows(set)
            .Where(row => !row.MustBeRejected)
            .Select(row => new Trial(row, recognizer.Recognize(row.Audio)));
    }

    private static double Percent(IEnumerable<Trial> trials) =>
        trials.Average(trial => trial.Outcome == Outcome.Correct ? 100.0 : 0);

    private static IReadOnlyList<ManifestRow> Rows(string set) => Manifest.Read(Needs.Data($"{set}.tsv"));

    private static Grammar GrammarOf(string set) => Grammar.Load(Needs.Data($"grammars/{set}.gram"));
}
