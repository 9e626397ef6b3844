using Hark.Core;
using Hark.Core.Acoustics;
using Hark.Core.Search;
using Hark.Core.Storage;
using Hark.Training;
using Hark.Training.Models;
using Hark.Training.Nano;

namespace Hark.Nano.Tests;

/// <summary>Given the same features, the scores and the best path are the core's.</summary>
public sealed class SameBitsTests
{
    private const int Words = 5;

    [Fact]
    public void On_random_mixtures_and_networks()
    {
        int complete = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            MixtureTable table = RandomMixtures(random);
            SearchNetwork network = RandomNetwork(random, table.StateCount);
            complete += Compare(random, table, network, frames: random.Next(1, 40)) ? 1 : 0;
        }

        Assert.InRange(complete, 100, 299);
    }

    [Fact]
    public void On_a_trained_model_for_long_enough_to_sweep_the_trail()
    {
        SearchNetwork network = Tones.Model.SpaceOf(Tones.Commands).Network;
        MixtureTable table = Tones.Model.Acoustics.Mixtures;
        Assert.Contains(true, Many.Of(20, seed => Compare(new Random(seed), table, network, 200)));
    }

    // True when there was a complete sentence to compare.
    private static bool Compare(Random random, MixtureTable table, SearchNetwork network, int frames)
    {
        var tables = new SearchTables(table, network);
        var writer = new BundleWriter();
        tables.WriteStates(writer, []);
        tables.WriteNetwork(writer, frames / 100.0);
        var reader = new BundleReader(writer.Finish());
        var scorer = new StateScorer(reader, table.Scales.Length);
        var search = new TokenPasser(reader, scorer, Words);
        var coreScorer = new GaussianScorer(table, vectorized: false);
        var core = new TokenDecoder(TokenPasser.MaxNodes, frames);

        int beam = 5 << random.Next(12), reach = MixtureTable.FeatureLimit >> random.Next(5);
        core.Start(network, beam);
        search.Start(beam);
        int[] costs = new int[tables.States.Length];
        for (int frame = 0; frame < frames; frame++)
        {
            short[] features = Many.Of(table.Scales.Length, _ => (short)random.Next(-reach, reach + 1));
            scorer.SetFeatures(features);
            coreScorer.SetFrame(Many.Of(features.Length, d => features[d] / table.Scales[d]));
            coreScorer.Score(tables.States, costs);
            Assert.Equal(costs, Many.Of(costs.Length, scorer.Score));

            core.Advance(coreScorer);
            search.Advance();
            Assert.Equal((core.BestCost, core.TokenCount), (search.BestCost, search.TokenCount));
        }

        var ends = new PathEnd[1];
        bool complete = core.FindEnds(ends) > 0;
        Assert.Equal(complete, search.FindEnd());
        if (complete)
        {
            var path = new DecodedPath(frames);
            core.Trace(ends[0], path);
            Assert.Equal(ends[0].Cost, search.EndCost);
            Assert.Equal(path.Phones.ToArray().Select(phone => (phone.Label, phone.Start)), Steps(search).Reverse());
        }

        return complete;
    }

    private static IEnumerable<(int Label, int Start)> Steps(TokenPasser search)
    {
        for (int step = search.EndStep; step != StepTrail.None; step = search.Trail.Previous(step))
        {
            yield return (search.Trail.Label(step), search.Trail.Frame(step));
        }
    }

    // Few dimensions and broad Gaussians give ties; many and sharp ones reach the ceiling of a cost.
    private static MixtureTable RandomMixtures(Random random)
    {
        int dimensions = random.GetItems([1, 2, 7, 39, 63], 1)[0];
        float spread = random.GetItems([1e-4f, 0.1f, 10], 1)[0];
        CodebookParameters RandomState(int gaussians) => new(
            [Many.Of(gaussians, _ => new Gaussian(
                Many.Of(dimensions, _ => random.NextSingle() - 0.5f),
                Many.Of(dimensions, _ => spread * (0.2f + random.NextSingle()))))],
            [[Many.Of(gaussians, _ => MathF.Pow(random.NextSingle(), 8))]]);
        var mixtures = new MixtureParameters(Many.Of(random.Next(1, 9), _ => RandomState(random.Next(1, 10))));
        return new MixtureTable(new SectionReader(MixtureQuantizer.Quantize(mixtures), "random", MixtureTable.Tag));
    }

    // Any shape that the decoder allows, loops included, with costs so few that paths often tie.
    private static SearchNetwork RandomNetwork(Random random, int states)
    {
        int junctions = random.Next(1, 4), count = junctions + random.Next(1, 14);
        List<SearchNode> nodes = [];
        List<Arc> arcs = [];
        for (int node = 0; node < count; node++)
        {
            bool isJunction = node < junctions;
            int state = isJunction ? SearchNode.Junction : random.Next(states);
            int cost = random.Next(6) == 0 ? Cost.Never : random.Next(3);
            nodes.Add(new SearchNode(arcs.Count, state, (ushort)cost, 0));
            Arc To(int target) => new(
                target,
                random.Next(-1, 4),
                target < junctions || random.Next(2) == 0 ? Arc.Within : random.Next(Arc.Garbage, Words));
            arcs.AddRange(Many.Of(random.Next(1, 5), _ => To(random.Next(isJunction ? junctions : 0, count)))
                .OrderBy(arc => arc.Cost));
        }

        nodes.Add(new SearchNode(arcs.Count, SearchNode.LastJunction, Cost.Never, 0));
        var section = new SectionReader(
            new SectionWriter().Table<SearchNode>([.. nodes]).Table<Arc>([.. arcs]).Bytes, "random", "NETW");
        return new SearchNetwork(section.Table<SearchNode>(), section.Table<Arc>());
    }
}
