using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.Recognition;

namespace Hark.Training.Estimation;

/// <summary>A way from one HMM state to another, with the <see cref="Arc.Label"/> that it has in the graph.</summary>
internal readonly record struct Link(int Target, int Label, float Weight);

/// <summary>A state of a <see cref="Trellis"/>. Weights are probabilities.</summary>
/// <param name="State">The tied state.</param>
/// <param name="Phone">The phone that it belongs to.</param>
/// <param name="FirstLink">Its links run from here to the next node's first.</param>
/// <param name="Stay">The weight of staying for another frame.</param>
/// <param name="Final">The weight of ending the recording here.</param>
internal readonly record struct TrellisNode(int State, int Phone, int FirstLink, float Stay, float Final);

/// <summary>
/// The ways to say one transcript: the recognizer's own graph for it, with the junctions taken out, so that every
/// step takes a frame. Node 0 is the start. Immutable.
/// </summary>
internal sealed class Trellis
{
    private const int Unreachable = int.MaxValue;

    private readonly Link[] _links;

    public Trellis(SearchGraph graph)
    {
        var links = new List<Link>();
        Nodes = new TrellisNode[graph.NodeCount + 1];
        for (int i = 0; i < graph.NodeCount; i++)
        {
            SearchNode node = graph.Nodes[i];
            int first = links.Count;
            float final = i == 0 || !node.IsJunction ? AddLinks(graph, i, 1, links) : 0;
            Nodes[i] = new TrellisNode(
                Math.Max(node.State, 0), node.Phone, first, node.IsJunction ? 0 : Weight(node.Cost), final);
        }

        Nodes[^1] = new TrellisNode(0, 0, links.Count, 0, 0);
        _links = [.. links];
        FramesToEnd = MeasureToEnd();
    }

    public TrellisNode[] Nodes { get; }

    /// <summary>For each node, the fewest frames that must follow one spent there.</summary>
    public int[] FramesToEnd { get; }

    /// <summary>The shortest recording that the transcript fits in.</summary>
    public int LeastFrames => FramesToEnd[0];

    /// <summary>Words in a fixed order, each labelled with its place.</summary>
    public static WordGraph Sentence(IReadOnlyList<string> words) => new(
        words,
        Arrays.Of(words.Count, i => new WordArc(i, i + 1, i)),
        Arrays.Of(words.Count + 1, state => state == words.Count ? 0 : float.PositiveInfinity));

    /// <summary>The graph of a <see cref="Sentence"/>, with each word said in any of its ways.</summary>
    public static SearchGraph Network(
        IReadOnlyList<string> words, IReadOnlyList<int[][]> spellings, PhoneSet phones, SearchOptions penalties) =>
        SearchGraphBuilder.Build(Sentence(words), spellings, phones, penalties);

    /// <summary>The same, with the words spelt by a model.</summary>
    public static SearchGraph Network(string[] words, Model model, SearchOptions penalties) => Network(
        words,
        Array.ConvertAll(
            words, word => model.Lexicon.Spell(word) is [_, ..] ways ? ways : throw ModelLexicon.Unpronounceable(word)),
        model.Acoustics.Phones,
        penalties);

    public ReadOnlySpan<Link> LinksOf(int node) => _links.AsSpan(Nodes[node].FirstLink..Nodes[node + 1].FirstLink);

    private static float Weight(int cost) => (float)Cost.ToProbability(cost);

    // Gives the weight of ending.
    private static float AddLinks(SearchGraph graph, int node, float weight, List<Link> links)
    {
        float final = 0;
        foreach (Arc arc in graph.ArcsOf(node))
        {
            SearchNode target = graph.Nodes[arc.Target];
            if (target.IsJunction)
            {
                final += weight * Weight(arc.Cost) * Weight(target.Cost);
                AddLinks(graph, arc.Target, weight * Weight(arc.Cost), links);
            }
            else
            {
                links.Add(new Link(arc.Target, arc.Label, weight * Weight(arc.Cost)));
            }
        }

        return final;
    }

    private int[] MeasureToEnd()
    {
        var sources = new List<int>?[Nodes.Length];
        int[] frames = Array.ConvertAll(Nodes, node => node.Final > 0 ? 0 : Unreachable);
        var reached = new Queue<int>(Enumerable.Range(0, Nodes.Length).Where(node => frames[node] == 0));
        for (int node = 0; node < Nodes.Length - 1; node++)
        {
            foreach (Link link in LinksOf(node))
            {
                (sources[link.Target] ??= []).Add(node);
            }
        }

        while (reached.TryDequeue(out int node))
        {
            foreach (int source in sources[node] ?? [])
            {
                if (frames[source] == Unreachable)
                {
                    frames[source] = frames[node] + 1;
                    reached.Enqueue(source);
                }
            }
        }

        return frames;
    }
}
