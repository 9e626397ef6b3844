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
    public void Orders_joined_with_other_talk_lose_at_most_eight_points()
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

        ILookup<bool, double> delays = answers.ToLookup(x => CannotGoOn(x.Result), x => x.Delay);
        (double quick, double slow) = (Median(delays[true]), Median(delays[false]));
        output.WriteLine(
            $"alone {Percent(alone):0.0}%, joined {Percent(joined):0.0}% " +
            $"in {position / Rate / 60} minutes, {strays} strays; " +
            $"median delay {quick:0.000} s, and {slow:0.000} s");
        Assert.InRange(Percent(alone) - Percent(joined), -5, 8);
        Assert.InRange(strays, 0, 2);
        Assert.InRange(quick, 0, 0.4);
        Assert.InRange(slow, 0, 0.9);
    }

    [Fact]
    public void Under_talk_an_order_is_answered_within_a_second()
    {
        var stream = new Recognizer(Model.English, GrammarOf("coffee"));
        ILookup<bool, double> delays = Rows("coffee-open-tv").SelectMany(order =>
        {
            long position = 0;
            stream.Reset();
            return Listen(stream, order, ref position);
        }).ToLookup(x => CannotGoOn(x.Result), x => x.Delay);

        output.WriteLine($"median delay {Median(delays[true]):0.000} s, and {Median(delays[false]):0.000} s");
        Assert.InRange(Median(delays[true]), 0, 0.5);
        Assert.InRange(Median(delays[false]), 0, 1);
    }

    [Fact]
    public void A_wake_phrase_is_reported_soon_after_its_end()
    {
        var delays = new List<double>();
        foreach (ManifestRow row in Rows("wake").Where((_, i) => i % 2 == 0))
        {
            // The end is taken from an alignment of the whole recording, which knows what follows.
            var aligner = new Recognizer(Model.English, Grammar.Parse(row.Text), new() { Threshold = 0 });
            var spotter = new WakeSpotter(Model.English, [new(row.Text)]);
            float[][] hops = [.. AudioReader.ReadAll(row.Audio, Rate).Concat(new float[Rate]).Chunk(160)];
            if (Array.FindIndex(hops, hop => spotter.TryHear(hop, out _, out _)) is >= 0 and int at
                && aligner.Recognize(row.Audio).Words is [.., var last])
            {
                delays.Add(((at + 1) * 160.0 / Rate) - last.End);
            }
        }

        output.WriteLine($"median delay {Median(delays):0.000} s for {delays.Count}");
        Assert.InRange(Median(delays), 0, 0.33);
    }

    [Theory]
    [InlineData(-24, 3)]
    [InlineData(20, 8)]
    public void Orders_that_are_much_quieter_or_clipped_lose_little(int decibels, int mostPoints)
    {
        var recognizer = new Recognizer(Model.English, GrammarOf("coffee"));
        double Correct(Func<float[], float> gainOf) => Percent(Rows("coffee").Select(row =>
        {
            float[] samples = AudioReader.ReadAll(row.Audio, Rate);
            float gain = gainOf(samples);
            recognizer.Push(Array.ConvertAll(samples, x => (short)Math.Clamp(MathF.Round(x * gain), -32768, 32767)));
            return new Trial(row, recognizer.Finish());
        }));

        double usual = Correct(_ => 1);
        double changed = Correct(samples => MathF.Pow(10, decibels / 20f) * (decibels > 0 ? 32767 / samples.Max() : 1));

        output.WriteLine($"{usual:0.0}%, and {changed:0.0}% at {decibels} dB");
        Assert.InRange(usual - changed, -2, mostPoints);
    }

    // An order that has both milk and sugar is answered sooner.
    private static bool CannotGoOn(RecognitionResult order) =>
        order.Slots.ContainsKey("milkAmount") && order.Slots.ContainsKey("sugarAmount");

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);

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
