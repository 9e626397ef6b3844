using System.Runtime.InteropServices;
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

    // A state with more arcs in and out than this, or with an empty one, is a hub.
    private const int FewArcs = 8;

    private readonly PhoneSet _phones;
    private readonly SearchOptions _options;
    private readonly EmptyArcs _empties;
    private readonly PhoneTrees _trees;
    private readonly NodeStore _store;
    private readonly UnitExpander _expander;
    private readonly int[] _arcCounts, _speechPhones, _fillerPhones;
    private readonly Junctions _junctions;
    private readonly List<Arc> _arcs = [];
    private readonly int _coda;

    // The forms of the phones on the way down a tree, each phone's above its parent's.
    private readonly List<UnitChoice> _choices = [];

    // The store shares equal nodes anyway, so these only save time. What is made for a hub is wanted again and again,
    // and is kept. What is made for any other state is forgotten once its junctions are filled.
    private readonly Dictionary<(int, int, int), Arc[]> _ofHubs = [], _ofThisState = [];
    private readonly Dictionary<(int Phone, int Left, WordPosition Position, int State), Arc[]> _lastPhones = [];
    private readonly Dictionary<int, int[]> _nextContexts = [];

    private SearchGraphBuilder(
        WordGraph graph, IReadOnlyList<int[][]> pronunciations, PhoneSet phones, SearchOptions options)
    {
        (_phones, _options, _empties, _coda) = (phones, options, new EmptyArcs(graph), graph.Coda);
        _trees = new PhoneTrees(graph, pronunciations, _empties.StateCount);

        // Three states to a phone, and some phones in several forms; then each state's fillers and junctions.
        _store = new NodeStore((4 * _trees.Size) + (16L * _empties.StateCount));
        _junctions = new Junctions(_store, _empties.StateCount);
        _expander = new UnitExpander(phones, _store);
        _fillerPhones = options.NoisePenalty >= SearchOptions.NoNoise
            ? [phones.Silence]
            : [.. Enumerable.Range(0, phones.Names.Length).Where(phones.IsFiller)];
        _speechPhones = [.. Enumerable.Range(0, phones.Names.Length).Where(phone => !phones.IsFiller(phone))];
        _arcCounts = new int[graph.StateCount];
        foreach (WordArc arc in graph.Arcs)
        {
            int count = arc.Word >= 0 ? 1 : FewArcs + 1;
            _arcCounts[arc.From] += count;
            _arcCounts[arc.To] += count;
        }
    }

    /// <summary>Builds the search graph.</summary>
    /// <param name="graph">What may be said.</param>
    /// <param name="pronunciations">For each of the graph's words, the ways to say it: 1 to 500 phones each.</param>
    /// <param name="phones">The model's units.</param>
    /// <param name="options">The penalties, which become part of the arcs.</param>
    public static SearchGraph Build(
        WordGraph graph, IReadOnlyList<int[][]> pronunciations, PhoneSet phones, SearchOptions options)
    {
        var builder = new SearchGraphBuilder(graph, pronunciations, phones, options);
        builder.Junction(new Meeting(0, PhoneSet.Pause, AnyContext));
        int state = 0;
        foreach ((Meeting meeting, int junction) in builder._junctions.Unfilled())
        {
            if (meeting.State != state)
            {
                builder._ofThisState.Clear();
                state = meeting.State;
            }

            builder.Fill(meeting, junction);
        }

        return builder._store.ToGraph();
    }

    private Arc Junction(Meeting meeting) => new(_junctions.NodeOf(meeting, IsHub(meeting.State)), 0, Arc.Within);

    private void Fill(Meeting meeting, int junction)
    {
        Closure closure = _empties.ClosureOf(meeting.State);
        bool pauses = meeting.Right is AnyContext or PhoneSet.Pause, wordsFollow = closure.Shared is not null;
        _arcs.Clear();
        foreach ((int state, float cost) in closure.States)
        {
            wordsFollow |= state != _coda && _trees.FirstPhones(state).Length + _empties.Garbage(state).Length > 0;
            foreach (PhoneTreeNode first in _trees.FirstPhones(state))
            {
                if (meeting.Right == AnyContext || meeting.Right == Across(_phones.AsRight(first.Phone)))
                {
                    Add(Enter(state, first, meeting.Left), Weigh(cost) + Cost.FromNats(_options.WordPenalty));
                }
            }

            foreach (WordArc garbage in pauses ? _empties.Garbage(state) : [])
            {
                Add(EnterFillers(garbage.To, Arc.Garbage), Weigh(cost + garbage.Cost));
            }
        }

        if (closure.Shared is var (shared, skipCost))
        {
            _arcs.Add(Junction(meeting with { State = shared, IsShared = true }) with { Cost = Weigh(skipCost) });
        }

        // A token pauses or ends where it stands, without skipping on first.
        bool stands = pauses && !meeting.IsShared;
        if (stands)
        {
            Add(EnterFillers(meeting.State, Arc.Filler), 0);
        }

        int finalCost = stands && float.IsFinite(closure.FinalCost) ? Weigh(closure.FinalCost) : Cost.Never;
        _store.FillJunction(junction, wordsFollow, finalCost, CollectionsMarshal.AsSpan(_arcs));
    }

    // The arcs into a phone of a tree: into its forms for each phone that may follow, and for each word that it ends.
    private Arc[] Enter(int state, PhoneTreeNode node, int left)
    {
        // A first phone is entered after each left context, and each time asks for the second. The rest are asked once.
        Dictionary<(int, int, int), Arc[]>? memory = node.Depth < 2 ? MemoryOf(state) : null;
        if (memory is not null && memory.TryGetValue((node.First, node.Depth, left), out Arc[]? known))
        {
            return known;
        }

        WordPosition position = node.Depth == 0 ? WordPosition.First : WordPosition.Inside;
        int below = _choices.Count, ends = 0;
        for (int at = node.First; at < node.End;)
        {
            if (_trees.Child(node, at) is { } next)
            {
                int unit = _phones.Unit(node.Phone, left, _phones.AsRight(next.Phone), position);
                _choices.Add(new UnitChoice(unit, Enter(state, next, _phones.AsLeft(node.Phone))));
                at = next.End;
            }
            else
            {
                (at, ends) = (at + 1, ends + 1);
            }
        }

        Arc[] arcs = Expand(node.Phone, below, Arc.Phone, _options.PhonePenalty);
        arcs = ends == 0 ? arcs : WithEnds(arcs, node, ends, left, position | WordPosition.Last);
        return memory is null ? arcs : memory[(node.First, node.Depth, left)] = arcs;
    }

    private Arc[] WithEnds(Arc[] onward, PhoneTreeNode node, int ends, int left, WordPosition position)
    {
        List<Arc> all = [.. onward];
        for (int i = 0; i < ends; i++)
        {
            WordArc end = _trees.ArcOf(node.First + i);
            foreach (Arc arc in EnterLastPhone(node.Phone, left, position, end.To))
            {
                all.Add(new Arc(arc.Target, arc.Cost + Weigh(end.Cost), end.Word));
            }
        }

        return [.. all];
    }

    private Arc[] EnterLastPhone(int phone, int left, WordPosition position, int state)
    {
        if (IsHub(state) && _lastPhones.TryGetValue((phone, left, position, state), out Arc[]? known))
        {
            return known;
        }

        int below = _choices.Count, asLeft = Across(_phones.AsLeft(phone));
        int beforePause = _phones.Unit(phone, left, PhoneSet.Pause, position);
        int[] rights = NextContexts(state);
        bool varies = false;
        foreach (int right in rights)
        {
            varies |= _phones.Unit(phone, left, right, position) != beforePause;
        }

        foreach (int right in varies ? rights.AsSpan() : [AnyContext])
        {
            int unit = varies ? _phones.Unit(phone, left, right, position) : beforePause;
            _choices.Add(new UnitChoice(unit, [Junction(new Meeting(state, asLeft, right))]));
        }

        Arc[] arcs = Expand(phone, below, Arc.Phone, _options.PhonePenalty);
        return IsHub(state) ? _lastPhones[(phone, left, position, state)] = arcs : arcs;
    }

    // The arcs into the phones that stand alone, as if between pauses, and lead to a state.
    private Arc[] EnterFillers(int state, int label)
    {
        // Labels are negative, so this is no phone's key.
        if (MemoryOf(state).TryGetValue((state, label, 0), out Arc[]? known))
        {
            return known;
        }

        var arcs = new List<Arc>();
        Arc[] exits = [Junction(new Meeting(state, PhoneSet.Pause, AnyContext))];
        foreach (int phone in label == Arc.Filler ? _fillerPhones : _speechPhones)
        {
            float penalty = label == Arc.Garbage ? _options.GarbagePenalty
                : phone == _phones.Silence ? _options.SilencePenalty : _options.NoisePenalty;
            _choices.Add(new(_phones.Unit(phone, PhoneSet.Pause, PhoneSet.Pause, WordPosition.Inside), exits));
            arcs.AddRange(Expand(phone, _choices.Count - 1, label, penalty));
        }

        return MemoryOf(state)[(state, label, 0)] = [.. arcs];
    }

    // Takes the choices from the given one on, and spells them out.
    private Arc[] Expand(int phone, int firstChoice, int label, float penalty)
    {
        Span<UnitChoice> choices = CollectionsMarshal.AsSpan(_choices)[firstChoice..];
        Arc[] arcs = _expander.Expand(phone, choices, label, Cost.FromNats(penalty));
        CollectionsMarshal.SetCount(_choices, firstChoice);
        return arcs;
    }

    // The right contexts that a word which ends in this state can meet.
    private int[] NextContexts(int state)
    {
        if (IsHub(state) && _nextContexts.TryGetValue(state, out int[]? known))
        {
            return known;
        }

        Closure closure = _empties.ClosureOf(state);
        List<int> found = closure.Shared is var (shared, _) ? [.. NextContexts(shared)] : [PhoneSet.Pause];
        foreach ((int reached, _) in closure.States)
        {
            foreach (PhoneTreeNode first in _trees.FirstPhones(reached))
            {
                if (Across(_phones.AsRight(first.Phone)) is int context && !found.Contains(context))
                {
                    found.Add(context);
                }
            }
        }

        return IsHub(state) ? _nextContexts[state] = [.. found] : [.. found];
    }

    private bool IsHub(int state) => state >= _arcCounts.Length || _arcCounts[state] > FewArcs;

    private Dictionary<(int, int, int), Arc[]> MemoryOf(int state) => IsHub(state) ? _ofHubs : _ofThisState;

    private int Across(int context) => _phones.CrossWord ? context : PhoneSet.Pause;

    private int Weigh(float cost) => Cost.FromNats(cost * _options.LanguageWeight);

    private void Add(Arc[] more, int extraCost)
    {
        foreach (Arc arc in more)
        {
            _arcs.Add(arc with { Cost = arc.Cost + extraCost });
        }
    }
}
