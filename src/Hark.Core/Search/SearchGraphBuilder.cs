using Hark.Core.Acoustics;
using Hark.Core.Numerics;

namespace Hark.Core.Search;

/// <summary>
/// Turns a word graph into a search graph. Words that leave a state share their first phones, and words that enter
/// a state share their last. Between two words stands a junction for the state and the two phones that meet there,
/// which is how each word's edge gets the other as its context. Fillers may come at every state.
/// </summary>
internal sealed class SearchGraphBuilder
{
    /// <summary>The most phones in a pronunciation.</summary>
    public const int MaxWordPhones = 500;

    // As a junction's right context: the phone before it sounds the same whatever follows.
    private const int AnyContext = -1;

    private readonly PhoneSet _phones;
    private readonly SearchOptions _options;
    private readonly PhoneTrees _trees;
    private readonly NodeStore _store = new();
    private readonly UnitExpander _expander;
    private readonly Dictionary<Meeting, int> _junctions = [];
    private readonly Queue<Meeting> _unfilled = [];
    private readonly Dictionary<(PhoneTreeNode Node, int Left), Arc[]> _entries = [];
    private readonly Dictionary<(int Phone, int Left, WordPosition Position, int State), Arc[]> _lastPhones = [];
    private readonly Dictionary<(int State, int Label), Arc[]> _fillers = [];
    private readonly Dictionary<int, int[]> _nextContexts = [];

    private SearchGraphBuilder(PhoneTrees trees, PhoneSet phones, SearchOptions options)
    {
        (_trees, _phones, _options) = (trees, phones, options);
        _expander = new UnitExpander(phones, _store);
    }

    /// <summary>Builds the network.</summary>
    /// <param name="graph">What may be said.</param>
    /// <param name="pronunciations">For each of the graph's words, the ways to say it: 1 to 500 phones each.</param>
    /// <param name="phones">The model's units.</param>
    /// <param name="options">The penalties, which become part of the arcs.</param>
    public static SearchGraph Build(
        WordGraph graph, IReadOnlyList<int[][]> pronunciations, PhoneSet phones, SearchOptions options)
    {
        var builder = new SearchGraphBuilder(new PhoneTrees(graph, pronunciations), phones, options);
        builder.Junction(0, PhoneSet.Pause, AnyContext);
        var arcs = new List<Arc>();
        while (builder._unfilled.TryDequeue(out Meeting meeting))
        {
            arcs.Clear();
            builder.Fill(meeting, arcs);
        }

        return builder._store.ToNetwork();
    }

    private Arc Junction(int state, int left, int right)
    {
        var meeting = new Meeting(state, left, right);
        if (!_junctions.TryGetValue(meeting, out int node))
        {
            _junctions[meeting] = node = _store.AddJunction();
            _unfilled.Enqueue(meeting);
        }

        return new Arc(node, 0, Arc.Within);
    }

    private void Fill(Meeting meeting, List<Arc> arcs)
    {
        bool pauses = meeting.Right is AnyContext or PhoneSet.Pause, wordsFollow = false;
        float finalCost = float.PositiveInfinity;
        foreach ((int state, float cost) in _trees.Closure(meeting.State))
        {
            wordsFollow |= _trees.FirstPhones(state).Length + _trees.Garbage(state).Count > 0;
            foreach (PhoneTreeNode first in _trees.FirstPhones(state))
            {
                if (meeting.Right == AnyContext || meeting.Right == Across(_phones.AsRight(first.Phone)))
                {
                    Add(arcs, Enter(first, meeting.Left, 0), Weigh(cost) + Cost.FromNats(_options.WordPenalty));
                }
            }

            if (pauses)
            {
                finalCost = Math.Min(finalCost, cost + _trees.FinalCost(state));
                foreach (WordArc garbage in _trees.Garbage(state))
                {
                    Add(arcs, EnterFillers(garbage.To, Arc.Garbage), Weigh(cost + garbage.Cost));
                }
            }
        }

        if (pauses)
        {
            arcs.AddRange(EnterFillers(meeting.State, Arc.Filler));
        }

        _store.FillJunction(
            _junctions[meeting], wordsFollow, float.IsFinite(finalCost) ? Weigh(finalCost) : Cost.Never, arcs);
    }

    // The arcs into a phone of a tree: into its forms for each phone that may follow, and for each word that it ends.
    private Arc[] Enter(PhoneTreeNode node, int left, int depth)
    {
        // A first phone is entered after each left context, and each time asks for the second. The rest are asked once.
        bool recurs = depth < 2;
        if (recurs && _entries.TryGetValue((node, left), out Arc[]? known))
        {
            return known;
        }

        WordPosition position = depth == 0 ? WordPosition.First : WordPosition.Inside;
        var choices = new List<UnitChoice>(node.Children.Length);
        foreach (PhoneTreeNode next in node.Children)
        {
            int unit = _phones.Unit(node.Phone, left, _phones.AsRight(next.Phone), position);
            choices.Add(new UnitChoice(unit, Enter(next, _phones.AsLeft(node.Phone), depth + 1)));
        }

        Arc[] arcs = _expander.Expand(node.Phone, choices, Arc.Phone, Cost.FromNats(_options.PhonePenalty));
        if (node.Ends.Count > 0)
        {
            List<Arc> all = [.. arcs];
            foreach (WordArc end in node.Ends)
            {
                foreach (Arc arc in EnterLastPhone(node.Phone, left, position | WordPosition.Last, end.To))
                {
                    all.Add(new Arc(arc.Target, arc.Cost + Weigh(end.Cost), end.Word));
                }
            }

            arcs = [.. all];
        }

        return recurs ? _entries[(node, left)] = arcs : arcs;
    }

    private Arc[] EnterLastPhone(int phone, int left, WordPosition position, int state)
    {
        if (_lastPhones.TryGetValue((phone, left, position, state), out Arc[]? known))
        {
            return known;
        }

        int[] rights = NextContexts(state);
        int asLeft = Across(_phones.AsLeft(phone)), beforePause = _phones.Unit(phone, left, PhoneSet.Pause, position);
        List<UnitChoice> choices =
            Array.TrueForAll(rights, right => _phones.Unit(phone, left, right, position) == beforePause)
            ? [new UnitChoice(beforePause, [Junction(state, asLeft, AnyContext)])]
            : [.. rights.Select(right =>
                new UnitChoice(_phones.Unit(phone, left, right, position), [Junction(state, asLeft, right)]))];
        return _lastPhones[(phone, left, position, state)] = _expander.Expand(
            phone, choices, Arc.Phone, Cost.FromNats(_options.PhonePenalty));
    }

    // The arcs into the phones that stand alone, as if between pauses, and lead to a state.
    private Arc[] EnterFillers(int state, int label)
    {
        if (_fillers.TryGetValue((state, label), out Arc[]? known))
        {
            return known;
        }

        var arcs = new List<Arc>();
        Arc[] exits = [Junction(state, PhoneSet.Pause, AnyContext)];
        for (int phone = 0; phone < _phones.Names.Length; phone++)
        {
            if (_phones.IsFiller(phone) == (label == Arc.Filler))
            {
                float penalty = label == Arc.Garbage ? _options.GarbagePenalty
                    : phone == _phones.Silence ? _options.SilencePenalty : _options.NoisePenalty;
                int unit = _phones.Unit(phone, PhoneSet.Pause, PhoneSet.Pause, WordPosition.Inside);
                arcs.AddRange(_expander.Expand(phone, [new UnitChoice(unit, exits)], label, Cost.FromNats(penalty)));
            }
        }

        return _fillers[(state, label)] = [.. arcs];
    }

    // The right contexts that a word which ends in this state can meet.
    private int[] NextContexts(int state)
    {
        if (!_nextContexts.TryGetValue(state, out int[]? contexts))
        {
            var found = new HashSet<int> { PhoneSet.Pause };
            foreach ((int reached, _) in _trees.Closure(state))
            {
                Array.ForEach(_trees.FirstPhones(reached), first => found.Add(Across(_phones.AsRight(first.Phone))));
            }

            _nextContexts[state] = contexts = [.. found];
        }

        return contexts;
    }

    private int Across(int context) => _phones.CrossWord ? context : PhoneSet.Pause;

    private int Weigh(float cost) => Cost.FromNats(cost * _options.LanguageWeight);

    private static void Add(List<Arc> arcs, Arc[] more, int extraCost)
    {
        foreach (Arc arc in more)
        {
            arcs.Add(arc with { Cost = arc.Cost + extraCost });
        }
    }

    private readonly record struct Meeting(int State, int Left, int Right);
}
