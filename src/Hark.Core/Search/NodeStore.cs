using System.Numerics;
using System.Runtime.InteropServices;
using Hark.Core.Numerics;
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

    private readonly ChunkedList<(SearchNode Node, int ArcCount)> _nodes = new();
    private readonly ChunkedList<Arc> _arcs = new();

    // An open hash table of the states. Zero is a free slot, since node 0 is a junction.
    private int[] _states = new int[1024];

    /// <summary>A junction whose arcs come later, since they may lead back to it.</summary>
    public int AddJunction()
    {
        _nodes.Add(default);
        return _nodes.Count - 1;
    }

    public void FillJunction(int junction, bool wordsFollow, int finalCost, List<Arc> arcs)
    {
        Tidy(arcs);
        int kind = wordsFollow ? SearchNode.Junction : SearchNode.LastJunction;
        _nodes[junction] = (new SearchNode(Append(arcs), kind, (ushort)finalCost, 0), arcs.Count);
    }

    public int AddState(int state, int phone, int stayCost, List<Arc> arcs)
    {
        Tidy(arcs);
        if (_nodes.Count > _states.Length * 3L / 4)
        {
            Rehash();
        }

        var node = new SearchNode(0, state, (ushort)stayCost, (ushort)phone);
        ref int slot = ref Slot(node, arcs);
        if (slot == 0)
        {
            slot = _nodes.Count;
            _nodes.Add((node with { FirstArc = Append(arcs) }, arcs.Count));
        }

        return slot;
    }

    public SearchGraph ToNetwork()
    {
        Table<SearchNode> nodeTable = Table<SearchNode>.Allocate(_nodes.Count + 1, out Span<SearchNode> nodes);
        Table<Arc> arcTable = Table<Arc>.Allocate(_arcs.Count, out Span<Arc> arcs);
        for (int i = 0, next = 0; i < _nodes.Count; i++)
        {
            (SearchNode node, int arcCount) = _nodes[i];
            nodes[i] = node with { FirstArc = next };
            for (int a = 0; a < arcCount; a++)
            {
                arcs[next++] = _arcs[node.FirstArc + a];
            }
        }

        nodes[^1] = new SearchNode(arcs.Length, SearchNode.LastJunction, Cost.Never, 0);
        return new SearchGraph(nodeTable, arcTable);
    }

    // Keeps the cheapest of arcs that do the same, and puts the cheapest first, so that the search can stop early.
    private static void Tidy(List<Arc> list)
    {
        if (list.Count < 2)
        {
            return;
        }

        Span<Arc> arcs = CollectionsMarshal.AsSpan(list);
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
        CollectionsMarshal.SetCount(list, kept);
    }

    // The slot that holds an equal state, or else the free one where this state belongs.
    private ref int Slot(SearchNode node, List<Arc> arcs)
    {
        var hash = new HashCode();
        hash.Add(node.State);
        hash.AddBytes(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(arcs)));
        for (int key = hash.ToHashCode(); ; key++)
        {
            ref int slot = ref _states[key & (_states.Length - 1)];
            if (slot == 0 || IsSame(slot, node, arcs))
            {
                return ref slot;
            }
        }
    }

    private bool IsSame(int known, SearchNode node, List<Arc> arcs)
    {
        (SearchNode other, int arcCount) = _nodes[known];
        bool same = other with { FirstArc = node.FirstArc } == node && arcCount == arcs.Count;
        for (int a = 0; same && a < arcCount; a++)
        {
            same = _arcs[other.FirstArc + a] == arcs[a];
        }

        return same;
    }

    private void Rehash()
    {
        int[] old = _states;
        _states = new int[BitOperations.RoundUpToPowerOf2((uint)_nodes.Count * 3 / 2)];
        var arcs = new List<Arc>();
        foreach (int known in old)
        {
            if (known != 0)
            {
                (SearchNode node, int arcCount) = _nodes[known];
                arcs.Clear();
                for (int a = 0; a < arcCount; a++)
                {
                    arcs.Add(_arcs[node.FirstArc + a]);
                }

                Slot(node, arcs) = known;
            }
        }
    }

    // Stores arcs, and says where they start.
    private int Append(List<Arc> arcs)
    {
        if (_arcs.Count + arcs.Count > MaxArcs)
        {
            throw new HarkException(null, $"the search network would pass the limit of {MaxArcs >> 20} million arcs.");
        }

        foreach (Arc arc in arcs)
        {
            _arcs.Add(arc with { Cost = Math.Clamp(arc.Cost, -Cost.Max, Cost.Max) });
        }

        return _arcs.Count - arcs.Count;
    }
}
