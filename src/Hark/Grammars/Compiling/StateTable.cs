using System.Runtime.InteropServices;
using Hark.Core.Search;

namespace Hark.Grammars.Compiling;

/// <summary>
/// An automaton built from its ends toward its start, in which states with the same arcs are one state. An arc's word
/// may also be <see cref="End"/>, or a number below that, which stands for a whole list.
/// </summary>
internal sealed class StateTable
{
    /// <summary>Marks a state where a sentence may end. The arc leads nowhere.</summary>
    public const int End = -3;

    private readonly List<WordArc> _arcs = [];
    private readonly List<int> _firstArcs = [];
    private readonly List<int> _arcCounts = [];
    private readonly List<int> _nextWithHash = [];
    private readonly Dictionary<int, int> _lastWithHash = [];

    public int StateCount => _firstArcs.Count;

    public int ArcCount => _arcs.Count;

    /// <summary>A state's arcs, valid until the next state is added.</summary>
    public ReadOnlySpan<WordArc> this[int state] =>
        CollectionsMarshal.AsSpan(_arcs).Slice(_firstArcs[state], _arcCounts[state]);

    /// <summary>The state with these arcs, whose <see cref="WordArc.From"/> is ignored.</summary>
    public int Intern(ReadOnlySpan<WordArc> arcs)
    {
        if (arcs is [{ Word: WordArc.Empty, Cost: 0 } only])
        {
            return only.To;
        }

        // A state mostly leads to the one made before it. A hash that rises with the target keeps lookups in cache.
        int hash = 0;
        foreach (WordArc arc in arcs)
        {
            hash = (hash * 92_821) + arc.To + (arc.Word * -1_640_531_535) + BitConverter.SingleToInt32Bits(arc.Cost);
        }

        int last = _lastWithHash.TryGetValue(hash, out int found) ? found : -1;
        for (int other = last; other >= 0; other = _nextWithHash[other])
        {
            if (Has(other, arcs))
            {
                return other;
            }
        }

        int state = Reserve();
        Fill(state, arcs);
        _nextWithHash[state] = last;
        return _lastWithHash[hash] = state;
    }

    /// <summary>A state that a loop returns to before its arcs are known.</summary>
    public int Reserve()
    {
        _firstArcs.Add(0);
        _arcCounts.Add(0);
        _nextWithHash.Add(-1);
        return StateCount - 1;
    }

    public void Fill(int state, ReadOnlySpan<WordArc> arcs)
    {
        (_firstArcs[state], _arcCounts[state]) = (_arcs.Count, arcs.Length);
        foreach (WordArc arc in arcs)
        {
            _arcs.Add(arc with { From = state });
        }
    }

    /// <summary>For each state, whether a sentence can be finished from it.</summary>
    public bool[] FindLiveStates()
    {
        // Arcs are chained by their targets, and counted from 1 so that 0 ends a chain.
        int[] lastInto = new int[StateCount];
        int[] previous = new int[_arcs.Count + 1];
        var reached = new Stack<int>();
        for (int i = 0; i < _arcs.Count; i++)
        {
            if (_arcs[i].Word == End)
            {
                reached.Push(_arcs[i].From);
            }
            else
            {
                (previous[i + 1], lastInto[_arcs[i].To]) = (lastInto[_arcs[i].To], i + 1);
            }
        }

        bool[] live = new bool[StateCount];
        while (reached.TryPop(out int state))
        {
            for (int i = live[state] ? 0 : lastInto[state]; i > 0; i = previous[i])
            {
                reached.Push(_arcs[i - 1].From);
            }

            live[state] = true;
        }

        return live;
    }

    private bool Has(int state, ReadOnlySpan<WordArc> arcs)
    {
        ReadOnlySpan<WordArc> own = this[state];
        bool same = own.Length == arcs.Length;
        for (int i = 0; same && i < own.Length; i++)
        {
            same = own[i] == arcs[i] with { From = state };
        }

        return same;
    }
}
