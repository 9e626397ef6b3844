using Hark.Core.Numerics;
using Hark.Core.Storage;

namespace Hark.Core.Search;

// The section "NETW": a search graph that is ready to run, read in place.
//
//   texts[W]            the words that the labels number
//   table SearchNode[]  i32 first arc; i32 state; u16 cost; u16 phone. The last only marks the end of the arcs.
//   table Arc[]         i32 target; i32 cost; i32 label
//
// Invariant: every index and cost is in range, and node 0 is a junction. A junction's arcs start phones, so they have
// labels and lead to HMM states, but for at most one that leads on to another junction; a chain of those ends within
// 1,000 steps. An arc into a junction has no label, and a node has only one to each junction.
// Loading checks this; the decoder trusts it.
internal static class StoredSearchGraph
{
    public const string Tag = "NETW";

    private const int MaxChain = 1000;

    public static ReadOnlyMemory<byte> Write(
        IReadOnlyCollection<string> words, ReadOnlySpan<SearchNode> nodes, ReadOnlySpan<Arc> arcs) =>
        new SectionWriter().Texts(words).Table(nodes).Table(arcs).Bytes;

    public static (SearchGraph Graph, string[] Words) Read(SectionReader section, int states, int phones)
    {
        string[] words = section.Texts();
        var graph = new SearchGraph(section.Table<SearchNode>(), section.Table<Arc>());
        section.Require(NodesAreValid(graph, states, phones), "a node is not valid");
        section.Require(ArcsAreValid(graph, words.Length), "an arc is not valid");
        section.Require(ChainsEnd(graph), "the junctions lead on without end");
        return (graph, words);
    }

    private static bool NodesAreValid(SearchGraph graph, int states, int phones)
    {
        ReadOnlySpan<SearchNode> nodes = graph.Nodes.Span;
        int arcsBefore = 0;
        foreach (SearchNode node in nodes)
        {
            if (node.FirstArc < arcsBefore || node.Cost is > Cost.Max and not Cost.Never
                || node.State < SearchNode.LastJunction || node.State >= states
                || node.Phone >= phones)
            {
                return false;
            }

            arcsBefore = node.FirstArc;
        }

        return nodes is [{ IsJunction: true }, _, ..] && arcsBefore == graph.Arcs.Length;
    }

    private static bool ArcsAreValid(SearchGraph graph, int words)
    {
        ReadOnlySpan<SearchNode> nodes = graph.Nodes.Span;
        int[] lastEnteredFrom = new int[graph.NodeCount];
        for (int from = 0; from < lastEnteredFrom.Length; from++)
        {
            int onward = 0;
            foreach (Arc arc in graph.ArcsOf(from))
            {
                if ((uint)arc.Target >= lastEnteredFrom.Length || arc.Cost is < -Cost.Max or > Cost.Max
                    || arc.Label < Arc.Garbage || arc.Label >= words)
                {
                    return false;
                }

                bool valid = nodes[arc.Target].IsJunction
                    ? arc.Label == Arc.Within && lastEnteredFrom[arc.Target] != from + 1
                        && (!nodes[from].IsJunction || (++onward == 1 && arc.Cost >= 0))
                    : !nodes[from].IsJunction || arc.Label != Arc.Within;
                if (!valid)
                {
                    return false;
                }

                lastEnteredFrom[arc.Target] = from + 1;
            }
        }

        return true;
    }

    private static bool ChainsEnd(SearchGraph graph)
    {
        // Each node's chain, counted with itself; 0 until it is known.
        short[] lengths = new short[graph.NodeCount];
        for (int node = 0; node < lengths.Length; node++)
        {
            if (Length(node, 0) > MaxChain)
            {
                return false;
            }
        }

        return true;

        int Length(int node, int depth) => lengths[node] > 0 ? lengths[node]
            : depth > MaxChain ? depth
            : lengths[node] = (short)(1 + (graph.Onward(node) is { } next ? Length(next, depth + 1) : 0));
    }
}
