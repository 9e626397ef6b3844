using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.Phonetics.Languages;
using Hark.Training.Corpora;
using Hark.Training.Estimation;
using Hark.Training.Models;
using Hark.Training.Recipes;
using Hark.Training.Units;

namespace Hark.Training.Tests.Training;

public class EstimationTests
{
    private static readonly Inventory Units = Generated.Units;

    private static IEnumerable<int> SpeechSlots => Enumerable.Range(0, Units.SlotCount).Skip(Inventory.FillerSlots);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_pass_agrees_with_listing_every_path(bool bestOnly)
    {
        const int Frames = 10;
        var random = new Random(1);
        var set = new HmmSet(Units);
        Trellis trellis = set.TrellisOf(["a", "b"]);
        float[] stays = Arrays.Of(set.StateCount, _ => 0.2f + (0.6f * random.NextSingle()));
        double[][] emissions = Arrays.Of(Frames, _ => Arrays.Of(set.StateCount, _ => 0.01 + random.NextDouble()));
        var paths = new List<(double Chance, int[] States)>();
        Walk(0, 1, []);
        paths = bestOnly ? [paths.MaxBy(path => path.Chance)] : paths;
        double total = paths.Sum(path => path.Chance);

        Passage passage = new ForwardBackward(set.StateCount, stays)
            .Run(trellis, Frames, (t, state) => Math.Log(emissions[t][state]), bestOnly)!;

        Assert.Equal(Math.Log(total), passage.LogLikelihood, 1e-5);
        Assert.Equal(Frames, passage.Visits.Sum(visit => visit.Weight), 0.01);
        Assert.All(passage.Visits.GroupBy(visit => (visit.Frame, visit.State)), visits => Assert.Equal(
            paths.Where(path => path.States[visits.Key.Frame] == visits.Key.State).Sum(path => path.Chance) / total,
            visits.Sum(visit => visit.Weight),
            5e-4));

        void Walk(int node, double chance, int[] states)
        {
            double stay = node == 0 ? 0 : stays[trellis.Nodes[node].State];
            if (states.Length == Frames)
            {
                paths.Add((chance * (1 - stay) * trellis.Nodes[node].Final, states));
                return;
            }

            foreach ((int next, double step) in trellis.LinksOf(node).ToArray()
                .Select(link => (link.Target, link.Weight * (1 - stay))).Append((node, stay)))
            {
                int state = trellis.Nodes[next].State;
                if (step > 0)
                {
                    Walk(next, chance * step * emissions[states.Length][state], [.. states, state]);
                }
            }
        }
    }

    [Fact]
    public void A_transcript_with_more_states_than_frames_has_no_passage()
    {
        var set = new HmmSet(Units);
        var search = new ForwardBackward(set.StateCount, null);
        Assert.Null(search.Run(set.TrellisOf(["a", "b"]), 5, (_, _) => 0, bestOnly: false));
        Assert.NotNull(search.Run(set.TrellisOf(["a", "b"]), 6, (_, _) => 0, bestOnly: false));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Known_parameters_are_recovered(bool flatStart)
    {
        var data = new Generated(2);
        Gaussian[] truth = Arrays.Of(Units.SlotCount, _ => data.AnyGaussian());
        var steps = new Steps(
            Arrays.Of(300, _ => data.Speak(data.AnyWords(), (slot, _) => data.Draw(truth[slot]))), 0.01,
            new Workers(2));
        Draft draft = steps.Start(Units, flatStart ? TrainingStart.Flat : TrainingStart.KMeans);
        for (int pass = 0; pass < 12; pass++)
        {
            draft = steps.Pass(draft, bestOnly: !flatStart && pass < 4, leastFrames: 1);
        }

        foreach (int slot in SpeechSlots)
        {
            AssertNear(truth[slot], draft.States[slot].Gaussians[0]);
            Assert.Equal(Generated.StayOf(slot), draft.Stays[slot], 0.07f);
        }
    }

    [Fact]
    public void Splitting_recovers_a_mixture_and_its_weights()
    {
        var data = new Generated(3);
        Gaussian[][] truth = Arrays.Of(Units.SlotCount, _ => data.AnyGaussian()).Select(one => new[]
        {
            one, one with { Mean = Arrays.Of(Generated.Dimensions, d => one.Mean[d] + 2) },
        }).ToArray();
        Recording[] recordings = Arrays.Of(
            700,
            _ => data.Speak(
                data.AnyWords(), (slot, _) => data.Draw(truth[slot][data.Random.NextSingle() < 0.65 ? 0 : 1])));
        var steps = new Steps(recordings, 0.01, new Workers(2));
        Draft draft = steps.Start(Units, TrainingStart.Flat);
        for (int pass = 0; pass < 36; pass++)
        {
            draft = steps.Pass(pass == 8 ? Steps.Split(draft, 2, 2, 10) : draft, bestOnly: false, leastFrames: 1);
        }

        foreach (int slot in SpeechSlots)
        {
            (Gaussian Gaussian, float Weight)[] found =
                [.. draft.States[slot].Gaussians.Zip(draft.States[slot].Weights).OrderByDescending(one => one.Second)];
            Assert.Equal(0.65f, found[0].Weight, 0.05f);
            AssertNear(truth[slot][0], found[0].Gaussian);
            AssertNear(truth[slot][1], found[1].Gaussian);
        }
    }

    [Theory]
    [InlineData(nameof(UnitKind.Word), false)]
    [InlineData(nameof(UnitKind.Phone), true)]
    [InlineData(nameof(UnitKind.Triphone), false)]
    public void Likelihood_never_falls_within_a_stage(string kind, bool flatStart)
    {
        // Overlapping states, each a little different after each phone, keep every stage busy.
        var data = new Generated(4);
        Gaussian[] truth = Arrays.Of(
            Units.SlotCount, _ => data.AnyGaussian() with { Variance = Arrays.Of(Generated.Dimensions, _ => 20f) });
        Recording[] recordings = Arrays.Of(
            150,
            _ => data.Speak(data.AnyWords(), (slot, before) =>
                Array.ConvertAll(data.Draw(truth[slot]), x => x + (before == "a" ? 4 : 0))));
        var options = new TrainingOptions(new UnitOptions(Enum.Parse<UnitKind>(kind)))
        {
            Start = flatStart ? TrainingStart.Flat : TrainingStart.KMeans,
            Mixtures = 4,
        };
        var recipe = new Recipe(options, new UnitSelection(Units, Units, new UnitSpelling(), recordings));
        var steps = new Steps(recordings, recipe.FloorShare, new Workers(2));
        Draft draft = steps.Start(Units, recipe.Start);
        var passes = new List<(string Stage, double LogLikelihood)>();
        foreach (TrainingStep step in recipe.Plan(steps))
        {
            draft = step.Run(draft);
            passes.AddRange(step.IsPass ? [(step.Stage, steps.LogLikelihood)] : []);
        }

        Assert.True(passes[^1].LogLikelihood > passes[0].LogLikelihood + 0.1);
        Assert.All(
            passes.Zip(passes.Skip(1)).Where(pair => pair.First.Stage == pair.Second.Stage),
            pair => Assert.True(pair.Second.LogLikelihood >= pair.First.LogLikelihood, pair.ToString()));
    }

    [Fact]
    public void A_feature_that_never_varies_is_held_at_the_floor()
    {
        var data = new Generated(5);
        var steps = new Steps(
            Arrays.Of(
                20, _ => data.Speak(data.AnyWords(), (slot, _) => Arrays.Of(Generated.Dimensions, _ => (float)slot))),
            0.1,
            new Workers(1));
        Draft draft = Enumerable.Range(0, 5)
            .Aggregate(steps.Start(Units, TrainingStart.KMeans), (last, _) => steps.Pass(last, false, 1));

        // Twelve slots, numbered in a row, have a variance of about 12.
        Assert.InRange(draft.States.Min(state => state.Gaussians[0].Variance.Min()), 0.9, 1.5);
        Assert.True(double.IsFinite(steps.LogLikelihood));
    }

    [Fact]
    public void Trees_find_the_context_that_matters_and_serve_one_never_seen()
    {
        // "c" and "d" sound alike, and both change the start of the next phone. "d" never comes before "a".
        var data = new Generated(6);
        Gaussian[] truth = Arrays.Of(Units.SlotCount, _ => data.AnyGaussian());
        foreach ((int c, int d) in Units.SlotsOf(Units.Find("c")).Zip(Units.SlotsOf(Units.Find("d"))))
        {
            truth[d] = truth[c];
        }

        Recording[] recordings =
        [
            .. Arrays.Of(400, _ => data.AnyWords()).Where(words => !string.Concat(words).Contains("da"))
            .Select(words => data.Speak(words, (slot, before) =>
                Array.ConvertAll(
                    data.Draw(truth[slot]), x => x + (before is "c" or "d" && Units.PlaceOf(slot) == 0 ? 1.5f : 0)))),
        ];
        var steps = new Steps(recordings, 0.01, new Workers(2));
        Draft draft = Enumerable.Range(0, 10)
            .Aggregate(steps.Start(Units, TrainingStart.Flat), (last, _) => steps.Pass(last, false, 1));

        HmmSet set = steps.Tie(draft, new TyingLimits(1000, LeastFrames: 30, LeastGain: 60)).Set;

        int After(string phone) => set.Trees[Units.SlotsOf(Units.Find("a")).First()].Find(
            new(set.Classes.AsLeft[Units.Find(phone)], 0, WordPosition.Alone));
        Assert.Equal(Units.SlotCount + Generated.Phones.Length, set.StateCount);
        Assert.NotEqual(After("b"), After("c"));
        Assert.Equal(After("b"), After("<sil>"));
        Assert.Equal(After("c"), After("d"));
    }

    private static void AssertNear(Gaussian expected, Gaussian actual)
    {
        for (int d = 0; d < Generated.Dimensions; d++)
        {
            Assert.Equal(expected.Mean[d], actual.Mean[d], 0.25f);
            Assert.InRange(actual.Variance[d] / expected.Variance[d], 0.7, 1.35);
        }
    }
}
