using System.Runtime.InteropServices;
using Hark.Core.Storage;

namespace Hark.Core.Search;

/// <summary>
/// The nodes of a network under construction. Networks are built from the ends of words backwards, and a state equal
/// to an existing one, arcs and all, is that one; so equal endings are shared.
/// </summary>
internal sealed class NodeStore
{
    /// <summary>The most arcs in a network: 768 MB of them, and more than a million words need.</summary>
    public const int MaxArcs = 64 << 20;

    private readonly List<SearchNode> _nodes = [];
    private readonly List<int> _arcCounts = [];
    private readonly List<Arc> _arcs = [];
    private readonly Dictionary<int, int> _stateOfHash = [];

    /// <summary>A junction whose arcs come later, since they may lead back to it.</summary>
    public int AddJunction() => Add(default, []);

    public void FillJunction(int junction, bool wordsFollow, int finalCost, List<Arc> arcs)
    {
        Tidy(arcs);
        _nodes[junction] = new SearchNode(_arcs.Count, wordsFollow ? SearchNode.Junction : SearchNode.LastJunction, (ushort)finalCost, 0);
        _arcCounts[junction] = arcs.Count;
        Append(CollectionsMarshal.AsSpan(arcs));
    }

    public int AddState(int state, int phone, int stayCost, List<Arc> arcs)
    {
        Tidy(arcs);
        var node = new SearchNode(0, state, (ushort)stayCost, (ushort)phone);
        ReadOnlySpan<Arc> wanted = CollectionsMarshal.AsSpan(arcs);
        var hash = new HashCode();
        hash.Add(state);
        hash.AddBytes(MemoryMarshal.AsBytes(wanted));
        for (int key = hash.ToHashCode(); ; key++)
        {
            if (!_stateOfHash.TryGetValue(key, out int known))
            {
                return _stateOfHash[key] = Add(node, wanted);
            }

            if (_nodes[known] with { FirstArc = 0 } == node && ArcsOf(known).SequenceEqual(wanted))
            {
                return known;
            }
        }
    }

    public SearchNetwork ToNetwork()
    {
        Table<SearchNode> nodeTable = Table<SearchNode>.Allocate(_nodes.Count + 1, out Span<SearchNode> nodes);
        Table<Arc> arcTable = Table<Arc>.Allocate(_arcs.Count, out Span<Arc> arcs);
        for (int i = 0, first = 0; i < _nodes.Count; first += _arcCounts[i++])
        {
            nodes[i] = _nodes[i] with { FirstArc = first };
            ArcsOf(i).CopyTo(arcs[first..]);
        }

        nodes[^1] = new SearchNode(arcs.Length, SearchNode.LastJunction, Cost.Never, 0);
        return new SearchNetwork(nodeTable, arcTable);
    }

    // Keeps the cheapest of arcs that do the same, and puts the cheapest first, so that the search can stop early.
    private static void Tidy(List<Arc> list)
    {
        if (list.Count < 2)
        {
            return;
        }

        Span<Arc> arcs = CollectionsMarshal.AsSpan(list);
        arcs.Sort(static (a, b) => a.Target != b.Target ? a.Target - b.Target : a.Label != b.Label ? a.Label - b.Label : a.Cost - b.Cost);
        int kept = 1;
        foreach (Arc arc in arcs[1..])
        {
            if (arc.Target != arcs[kept - 1].Target || arc.Label != arcs[kept - 1].Label)
            {
                arcs[kept++] = arc;
            }
        }

        arcs[..kept].Sort(static (a, b) => a.Cost != b.Cost ? a.Cost - b.Cost : a.Target != b.Target ? a.Target - b.Target : a.Label - b.Label);
        CollectionsMarshal.SetCount(list, kept);
    }

    private ReadOnlySpan<Arc> ArcsOf(int node) => CollectionsMarshal.AsSpan(_arcs).Slice(_nodes[node].FirstArc, _arcCounts[node]);

    private int Add(SearchNode node, ReadOnlySpan<Arc> arcs)
    {
        _nodes.Add(node with { FirstArc = _arcs.Count });
        _arcCounts.Add(arcs.Length);
        Append(arcs);
        return _nodes.Count - 1;
    }

    private void Append(ReadOnlySpan<Arc> arcs)
    {
        if (_arcs.Count + arcs.Length > MaxArcs)
        {
            throw new HarkException(null, $"the search network would pass the limit of {MaxArcs >> 20} million arcs.");
        }

        foreach (Arc arc in arcs)
        {
            _arcs.Add(arc with { Cost = Math.Clamp(arc.Cost, -Cost.Max, Cost.Max) });
        }
    }
}
