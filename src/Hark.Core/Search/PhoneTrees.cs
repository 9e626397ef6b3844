namespace Hark.Core.Search;

/// <summary>A phone in a prefix tree of pronunciations.</summary>
internal sealed class PhoneTreeNode(int phone)
{
    // Most nodes have one child or one end, and a large vocabulary has many nodes: lists start empty and shared.
    private static readonly List<WordArc> NoEnds = [];

    public int Phone { get; } = phone;

    public PhoneTreeNode[] Children { get; private set; } = [];

    /// <summary>The arcs whose words end with this phone.</summary>
    public List<WordArc> Ends { get; private set; } = NoEnds;

    public void AddEnd(WordArc arc) => (Ends = Ends.Count > 0 ? Ends : new List<WordArc>(1)).Add(arc);

    public PhoneTreeNode Child(int next)
    {
        foreach (PhoneTreeNode child in Children)
        {
            if (child.Phone == next)
            {
                return child;
            }
        }

        Children = [.. Children, new PhoneTreeNode(next)];
        return Children[^1];
    }
}

/// <summary>A word graph seen by sound: for each state, a prefix tree of the words that leave it.</summary>
internal sealed class PhoneTrees
{
    /// <summary>The most ways to skip from one state to another. N optional words in a row have N²/2.</summary>
    public const int MaxSkips = 2_000_000;

    private readonly List<PhoneTreeNode> _roots = [];
    private readonly List<List<WordArc>> _empties = [], _garbage = [];
    private readonly Dictionary<int, (int State, float Cost)[]> _closures = [];
    private readonly IReadOnlyList<float> _finalCosts;
    private int _skips;

    public PhoneTrees(WordGraph graph, IReadOnlyList<int[][]> pronunciations)
    {
        _finalCosts = graph.FinalCosts;
        for (int i = 0; i < graph.StateCount; i++)
        {
            AddState();
        }

        foreach (WordArc arc in graph.Arcs)
        {
            if (arc.Word == WordArc.Empty)
            {
                _empties[arc.From].Add(arc);
            }
            else if (arc.Word == WordArc.Garbage)
            {
                // One phone leads to a state of its own, where any number more may follow.
                int loop = AddState();
                _garbage[arc.From].Add(arc with { To = loop });
                _garbage[loop].Add(new WordArc(loop, loop, WordArc.Garbage));
                _empties[loop].Add(new WordArc(loop, arc.To, WordArc.Empty));
            }
            else
            {
                foreach (int[] phones in pronunciations[arc.Word])
                {
                    phones.Aggregate(_roots[arc.From], (node, phone) => node.Child(phone)).AddEnd(arc);
                }
            }
        }
    }

    public PhoneTreeNode[] FirstPhones(int state) => _roots[state].Children;

    /// <summary>The arcs that take one phone of unreported speech.</summary>
    public List<WordArc> Garbage(int state) => _garbage[state];

    public float FinalCost(int state) => state < _finalCosts.Count ? _finalCosts[state] : float.PositiveInfinity;

    /// <summary>The states that can be reached with nothing said, this one included, each at its least cost.</summary>
    public (int State, float Cost)[] Closure(int state)
    {
        if (_empties[state].Count == 0)
        {
            return [(state, 0)];
        }

        if (!_closures.TryGetValue(state, out (int, float)[]? closure))
        {
            var reached = new OrderedDictionary<int, float>();
            var frontier = new PriorityQueue<int, float>([(state, 0f)]);
            while (frontier.TryDequeue(out int next, out float cost))
            {
                if (reached.TryAdd(next, cost))
                {
                    _empties[next].ForEach(arc => frontier.Enqueue(arc.To, cost + arc.Cost));
                }
            }

            if ((_skips += reached.Count - 1) > MaxSkips)
            {
                throw new HarkException(
                    null, $"the ways to skip optional parts pass the limit of {MaxSkips / 1_000_000} million.");
            }

            _closures[state] = closure = [.. reached.Select(pair => (pair.Key, pair.Value))];
        }

        return closure;
    }

    private int AddState()
    {
        _roots.Add(new PhoneTreeNode(-1));
        _empties.Add([]);
        _garbage.Add([]);
        return _roots.Count - 1;
    }
}
