using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.Core.Storage;
using Hark.Tools.Nano;
using Hark.Training.Models;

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
            SearchGraph graph = RandomNetwork(random, table.StateCount);
            complete += Compare(random, table, graph, frames: random.Next(1, 40)) ? 1 : 0;
        }

        Assert.InRange(complete, 100, 299);
    }

    [Fact]
    public void On_a_trained_model_for_long_enough_to_sweep_the_backpointers()
    {
        SearchGraph graph = Tones.Model.SpaceOf(Tones.Commands).SearchGraph;
        MixtureTable table = Tones.Model.Acoustics.Mixtures;
        Assert.Contains(true, Arrays.Of(20, seed => Compare(new Random(seed), table, graph, 200)));
    }

    // True when there was a complete sentence to compare.
    private static bool Compare(Random random, MixtureTable table, SearchGraph graph, int frames)
    {
        var tables = new SearchTables(table, graph);
        var writer = new BundleWriter();
        tables.WriteStates(writer, []);
        tables.WriteNetwork(writer, frames / 100.0);
        var reader = new BundleReader(writer.Finish());
        var scorer = new StateScorer(reader, table.Scales.Length);
        var search = new TokenPasser(reader, scorer, Words);
        var coreScorer = new GaussianScorer(table, vectorized: false);
        var core = new TokenDecoder(TokenPasser.MaxNodes, frames);

        int beam = 5 << random.Next(12), reach = MixtureTable.FeatureLimit >> random.Next(5);
        core.Start(graph, beam);
        search.Start(beam);
        int[] costs = new int[tables.States.Length];
        for (int frame = 0; frame < frames; frame++)
        {
            short[] features = Arrays.Of(table.Scales.Length, _ => (short)random.Next(-reach, reach + 1));
            scorer.SetFeatures(features);
            coreScorer.SetFrame(Arrays.Of(features.Length, d => features[d] / table.Scales[d]));
            coreScorer.Score(tables.States, costs);
            Assert.Equal(costs, Arrays.Of(costs.Length, scorer.Score));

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
        for (int step = search.EndStep; step != BackpointerStore.None; step = search.Trail.Previous(step))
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
            [Arrays.Of(gaussians, _ => new Gaussian(
                Arrays.Of(dimensions, _ => random.NextSingle() - 0.5f),
                Arrays.Of(dimensions, _ => spread * (0.2f + random.NextSingle()))))],
            [[Arrays.Of(gaussians, _ => MathF.Pow(random.NextSingle(), 8))]]);
        var mixtures = new MixtureParameters(Arrays.Of(random.Next(1, 9), _ => RandomState(random.Next(1, 10))));
        return new MixtureTable(new SectionReader(MixtureQuantizer.Quantize(mixtures), "random", MixtureTable.Tag));
    }

    // Any shape that the decoder allows, loops included, with costs so few that paths often tie.
    private static SearchGraph RandomNetwork(Random random, int states)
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
            arcs.AddRange(Arrays.Of(random.Next(1, 5), _ => To(random.Next(isJunction ? junctions : 0, count)))
                .OrderBy(arc => arc.Cost));
        }

        nodes.Add(new SearchNode(arcs.Count, SearchNode.LastJunction, Cost.Never, 0));
        var section = new SectionReader(
            new SectionWriter().Table<SearchNode>([.. nodes]).Table<Arc>([.. arcs]).Bytes, "random", "NETW");
        return new SearchGraph(section.Table<SearchNode>(), section.Table<Arc>());
    }
}
