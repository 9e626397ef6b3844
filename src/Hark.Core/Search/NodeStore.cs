using System.Numerics;
using Hark.Core.Numerics;

namespace Hark.Core.Search;

/// <summary>
/// The nodes of a search graph under construction. Graphs are built from the ends of words backwards, and a state
/// equal to an existing one, arcs and all, is that one; so equal endings are shared. Nodes are written straight into
/// the graph's tables, which are turned round at the end.
/// </summary>
internal sealed class NodeStore
{
    /// <summary>The most arcs in a graph: 768 MB of them, and more than a million words need.</summary>
    public const int MaxArcs = 64 << 20;

    private const int MostExpected = 2 << 20, NearTries = 6, NodeMask = (2 * MaxArcs) - 1;

    private readonly GrowingTable<SearchNode> _nodes;
    private readonly GrowingTable<Arc> _arcs;

    // A junction is an arc's target before it has a node, and goes by the complement of its index here till the end.
    private readonly GrowingTable<int> _nodeOfJunction;
    private (SearchNode Node, Arc[] Arcs) _start;

    // An open hash table of states, counted from 1 so that 0 is a free slot. A slot's spare bits hold some of the hash,
    // which saves fetching states that differ. Most states directly follow the last of their targets, where they are
    // found without the table.
    private int[] _slots;
    private int _hashed;

    public NodeStore(long expectedNodes)
    {
        int nodes = (int)Math.Min(expectedNodes, MostExpected);
        (_nodes, _arcs, _nodeOfJunction) = (new(nodes), new(nodes + (nodes / 4)), new(nodes / 4));
        _slots = new int[BitOperations.RoundUpToPowerOf2((uint)Math.Max(nodes / 5, 64))];
    }

    /// <summary>A junction whose arcs come later, since they may lead back to it. The first is the start.</summary>
    public int AddJunction()
    {
        _nodeOfJunction.Extend(1)[0] = 0;
        return ~(_nodeOfJunction.Count - 1);
    }

    public void FillJunction(int junction, bool wordsFollow, int finalCost, Span<Arc> arcs)
    {
        var node = new SearchNode(0, wordsFollow ? SearchNode.Junction : SearchNode.LastJunction, (ushort)finalCost, 0);
        if (~junction == 0)
        {
            _start = (node, [.. Tidy(arcs)]);
        }
        else
        {
            _nodeOfJunction.Items[~junction] = Append(node, Tidy(arcs));
        }
    }

    public int AddState(int state, int phone, int stayCost, Span<Arc> arcs)
    {
        arcs = Tidy(arcs);
        var node = new SearchNode(0, state, (ushort)stayCost, (ushort)phone);
        int afterTargets = 0;
        foreach (Arc arc in arcs)
        {
            afterTargets = Math.Max(afterTargets, arc.Target + 1);
        }

        if (afterTargets == _nodes.Count)
        {
            return Append(node, arcs);
        }

        if (IsSame(afterTargets, node, arcs))
        {
            return afterTargets;
        }

        if (_hashed > _slots.Length * 3L / 4)
        {
            Rehash();
        }

        ref int slot = ref Slot(node, arcs, out int tag);
        if (slot == 0)
        {
            (slot, _hashed) = (tag | (Append(node, arcs) + 1), _hashed + 1);
        }

        return (slot & NodeMask) - 1;
    }

    /// <summary>Ends the building.</summary>
    public SearchGraph ToGraph()
    {
        Span<int> nodeOfJunction = _nodeOfJunction.Items;
        int last = nodeOfJunction[0] = Append(_start.Node, _start.Arcs);
        Span<SearchNode> nodes = _nodes.Items;
        Span<Arc> arcs = _arcs.Items;
        for (int i = 0; i <= last; i++)
        {
            int end = i < last ? nodes[i + 1].FirstArc : arcs.Length;
            arcs[nodes[i].FirstArc..end].Reverse();
            nodes[i] = nodes[i] with { FirstArc = arcs.Length - end };
        }

        foreach (ref Arc arc in arcs)
        {
            arc = arc with { Target = last - (arc.Target < 0 ? nodeOfJunction[~arc.Target] : arc.Target) };
        }

        nodes.Reverse();
        arcs.Reverse();
        _nodes.Extend(1)[0] = new SearchNode(arcs.Length, SearchNode.LastJunction, Cost.Never, 0);
        return new SearchGraph(_nodes.ToTable(), _arcs.ToTable());
    }

    // Keeps the cheapest of arcs that do the same, and puts the cheapest first, so that the search can stop early.
    private static Span<Arc> Tidy(Span<Arc> arcs)
    {
        foreach (ref Arc arc in arcs)
        {
            arc = arc with { Cost = Math.Clamp(arc.Cost, -Cost.Max, Cost.Max) };
        }

        if (arcs.Length < 2)
        {
            return arcs;
        }

        arcs.Sort(static (a, b) =>
            a.Target != b.Target ? a.Target - b.Target : a.Label != b.Label ? a.Label - b.Label : a.Cost - b.Cost);
        int kept = 1;
        foreach (Arc arc in arcs[1..])
        {
            if (arc.Target != arcs[kept - 1].Target || arc.Label != arcs[kept - 1].Label)
            {
                arcs[kept++] = arc;
            }
        }

        arcs[..kept].Sort(static (a, b) =>
            a.Cost != b.Cost ? a.Cost - b.Cost : a.Target != b.Target ? a.Target - b.Target : a.Label - b.Label);
        return arcs[..kept];
    }

    // The slot that holds an equal state, or else the free one where this state belongs.
    private ref int Slot(SearchNode node, ReadOnlySpan<Arc> arcs, out int tag)
    {
        var hash = new HashCode();
        hash.Add(node.State);
        foreach (Arc arc in arcs)
        {
            hash.Add(arc.Target + (arc.Label << 12) + (arc.Cost << 24));
        }

        // The first tries are at a place that moves on with the building, and so is in the cache. The rest scatter.
        int key = hash.ToHashCode(), last = arcs.IsEmpty ? 0 : arcs[^1].Target, near = last < 0 ? 4 * ~last : last / 2;
        tag = key & ~NodeMask;
        for (int tries = 0; ; tries++)
        {
            int at = tries < NearTries ? near + tries : key + (tries * ((key >> 12) | 1));
            ref int slot = ref _slots[at & (_slots.Length - 1)];
            if (slot == 0 || ((slot & ~NodeMask) == tag && IsSame((slot & NodeMask) - 1, node, arcs)))
            {
                return ref slot;
            }
        }
    }

    private bool IsSame(int known, SearchNode node, ReadOnlySpan<Arc> arcs) =>
        _nodes.Items[known] with { FirstArc = node.FirstArc } == node && ArcsOf(known).SequenceEqual(arcs);

    private ReadOnlySpan<Arc> ArcsOf(int node)
    {
        Span<SearchNode> nodes = _nodes.Items;
        return _arcs.Items[nodes[node].FirstArc..(node + 1 < nodes.Length ? nodes[node + 1].FirstArc : _arcs.Count)];
    }

    private void Rehash()
    {
        int[] old = _slots;
        _slots = new int[2 * old.Length];
        foreach (int slot in old)
        {
            if ((slot & NodeMask) - 1 is >= 0 and int known)
            {
                Slot(_nodes.Items[known], ArcsOf(known), out _) = slot;
            }
        }
    }

    private int Append(SearchNode node, ReadOnlySpan<Arc> arcs)
    {
        if (Math.Max(_arcs.Count + arcs.Length, _nodes.Count) > MaxArcs)
        {
            throw new HarkException(null, $"the search graph would pass the limit of {MaxArcs >> 20} million arcs.");
        }

        _nodes.Extend(1)[0] = node with { FirstArc = _arcs.Count };
        arcs.CopyTo(_arcs.Extend(arcs.Length));
        return _nodes.Count - 1;
    }
}
