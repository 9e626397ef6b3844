using System.Runtime.InteropServices;

namespace Hark.Core.Search;

/// <summary>A phone in a prefix tree: the run of sorted pronunciations that agree up to and including it.</summary>
/// <param name="Phone">The phone.</param>
/// <param name="Depth">The number of phones before it.</param>
/// <param name="First">The first pronunciation. Those that end with this phone come before the others.</param>
/// <param name="End">The one after the last.</param>
internal readonly record struct PhoneTreeNode(int Phone, int Depth, int First, int End);

/// <summary>
/// A word graph seen by sound: for each state, a prefix tree of the words that leave it. The trees are not stored, but
/// read off a list that is sorted by state and then by phones.
/// </summary>
internal sealed class PhoneTrees
{
    private readonly IReadOnlyList<WordArc> _arcs;
    private readonly Spoken[] _spoken;
    private readonly List<PhoneTreeNode> _roots;
    private readonly int[] _firstRoots;

    /// <summary>Sorts the pronunciations.</summary>
    /// <param name="graph">What may be said.</param>
    /// <param name="pronunciations">For each word, the ways to say it.</param>
    /// <param name="stateCount">The graph's states, and any that were added after them.</param>
    public PhoneTrees(WordGraph graph, IReadOnlyList<int[][]> pronunciations, int stateCount)
    {
        _arcs = graph.Arcs;
        int[] starts = new int[stateCount + 1];
        foreach (WordArc arc in _arcs)
        {
            starts[arc.From] += arc.Word >= 0 ? pronunciations[arc.Word].Length : 0;
        }

        for (int state = 1; state <= stateCount; state++)
        {
            starts[state] += starts[state - 1];
        }

        _spoken = new Spoken[starts[stateCount]];
        for (int i = 0; i < _arcs.Count; i++)
        {
            foreach (int[] phones in _arcs[i].Word >= 0 ? pronunciations[_arcs[i].Word] : [])
            {
                _spoken[--starts[_arcs[i].From]] = new Spoken(phones, i);
            }
        }

        (_roots, _firstRoots) = (new(stateCount + (stateCount / 8)), new int[stateCount + 1]);
        for (int state = 0; state < stateCount; state++)
        {
            AddTree(starts[state], starts[state + 1]);
            _firstRoots[state + 1] = _roots.Count;
        }
    }

    /// <summary>The phones in all the trees.</summary>
    public long Size { get; private set; }

    public ReadOnlySpan<PhoneTreeNode> FirstPhones(int state) =>
        CollectionsMarshal.AsSpan(_roots)[_firstRoots[state].._firstRoots[state + 1]];

    /// <summary>The node that a pronunciation of this one's leads to next; null if it ends here.</summary>
    /// <param name="node">The parent.</param>
    /// <param name="first">The parent's first pronunciation, or the end of the child before.</param>
    public PhoneTreeNode? Child(PhoneTreeNode node, int first) =>
        _spoken[first].Phones.Length > node.Depth + 1 ? NodeAt(node.Depth + 1, first, node.End) : null;

    /// <summary>The arc that a pronunciation belongs to.</summary>
    public WordArc ArcOf(int pronunciation) => _arcs[_spoken[pronunciation].Arc];

    private void AddTree(int first, int end)
    {
        _spoken.AsSpan(first..end).Sort(static (a, b) =>
            a.Phones.AsSpan().SequenceCompareTo(b.Phones) is not 0 and int order ? order : a.Arc - b.Arc);
        for (int i = first; i < end; i++)
        {
            int[] phones = _spoken[i].Phones;
            Size += phones.Length - (i > first ? phones.AsSpan().CommonPrefixLength(_spoken[i - 1].Phones) : 0);
        }

        for (; first < end; first = _roots[^1].End)
        {
            _roots.Add(NodeAt(0, first, end));
        }
    }

    private PhoneTreeNode NodeAt(int depth, int first, int limit)
    {
        int phone = _spoken[first].Phones[depth], end = first + 1;
        while (end < limit && _spoken[end].Phones[depth] == phone)
        {
            end++;
        }

        return new PhoneTreeNode(phone, depth, first, end);
    }

    private readonly record struct Spoken(int[] Phones, int Arc);
}
