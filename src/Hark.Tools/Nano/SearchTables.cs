using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.Nano;
using static Hark.Core.Acoustics.MixtureTable;

namespace Hark.Tools.Nano;

/// <summary>Writes a network, and the Gaussians of just the states that it uses.</summary>
/// <param name="table">One stream, with a codebook for each state.</param>
/// <param name="graph">The sentences.</param>
/// <param name="mostGaussians">Up to this many are kept bit for bit. More are merged, as far as they can be.</param>
internal sealed class SearchTables(MixtureTable table, SearchGraph graph, int mostGaussians = int.MaxValue)
{
    // Room in the backpointers for the path that all tokens share. Beyond that, neighbours in a unit share most steps.
    private const int SharedStepsPerSecond = 32;

    private readonly SearchNode[] _nodes = graph.Nodes.Span[..^1].ToArray();
    private (Component[][], int[])? _reduced;

    /// <summary>The model's states, in the order in which the bundle numbers them.</summary>
    public int[] States => field ??= [.. _nodes.Where(node => !node.IsJunction).Select(node => node.State).Distinct()];

    private (Component[][] Mixtures, int[] OfState) Reduced =>
        _reduced ??= MixtureReducer.Reduce(Array.ConvertAll(States, MixtureOf), mostGaussians);

    /// <summary>
    /// Writes the <see cref="StateScorer"/>'s part. Its last state is the speech of all but the fillers.
    /// </summary>
    public void WriteStates(BundleWriter bundle, IEnumerable<ushort> fillerPhones)
    {
        IEnumerable<int> fillers = _nodes.Where(node => !node.IsJunction && fillerPhones.Contains(node.Phone))
            .Select(node => node.State);
        Component[] speech = [.. Enumerable.Range(0, table.StateCount).Except(fillers).SelectMany(MixtureOf)];
        Component[][] mixtures = [.. Reduced.Mixtures, [Component.Merge(speech)]];
        bundle.Add(GaussianScorer.Nearest, Cost.Max - (MaxStreams * byte.MaxValue))
            .Add([.. MixtureKernels.LogAddTable])
            .Add(mixtures.Length, 0);
        int end = 0;
        bundle.Add(Array.ConvertAll(mixtures, mixture => end += mixture.Length));
        foreach ((int bias, int weight, int[] means, int[] sharpnesses) in mixtures.SelectMany(mixture => mixture))
        {
            bundle.Add(bias >> StateScorer.BiasLowBits, bias % (1 << StateScorer.BiasLowBits), weight)
                .Add(means.SelectMany((mean, d) => new[] { mean, sharpnesses[d] }));
        }
    }

    /// <summary>Writes the <see cref="TokenPasser"/>'s part, for speech of up to this length.</summary>
    public void WriteNetwork(BundleWriter bundle, double seconds)
    {
        int steps = (_nodes.Length / 2) + (int)(Math.Max(seconds, 2) * SharedStepsPerSecond);
        bundle.Add(_nodes.Length, graph.Arcs.Length, steps)
            .Add(_nodes.Select(node =>
                node.IsJunction ? TokenPasser.Junction : Reduced.OfState[Array.IndexOf(States, node.State)]))
            .Add(_nodes.Select(node => node.Cost == Cost.Never ? TokenPasser.Never : node.Cost))
            .Add([.. _nodes.Select(node => node.FirstArc), graph.Arcs.Length]);
        foreach (Arc arc in graph.Arcs.Span)
        {
            bundle.Add(arc.Target, arc.Cost, arc.Label);
        }
    }

    private Component[] MixtureOf(int state)
    {
        FeatureStream stream = table.Streams[0];
        Codebook codebook = table.Codebooks[state];
        int first = codebook.FirstGaussian;
        int[] Row(int g, int offset) =>
            Arrays.Of(stream.Width, d => (int)stream.Blocks[MeanIndex(stream.Pairs, first + g, d) + offset]);
        return Arrays.Of(codebook.Gaussians, g => new Component(
            stream.Biases[first + g], table.Weights[codebook.FirstWeight + g], Row(g, 0), Row(g, PairShorts / 2)));
    }
}
