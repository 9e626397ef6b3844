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
    private readonly List<State> _states = [];

    // Hash chains through the states, which are counted from 1 here so that 0 ends a chain.
    private int[] _buckets = new int[64];

    public int StateCount => _states.Count;

    public int ArcCount => _arcs.Count;

    /// <summary>A state's arcs, valid until the next state is added.</summary>
    public ReadOnlySpan<WordArc> this[int state] =>
        CollectionsMarshal.AsSpan(_arcs).Slice(_states[state].FirstArc, _states[state].ArcCount);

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
            hash = (hash * 92_821) + arc.To + (arc.Word * -1_640_531_535) + (arc.Cost.GetHashCode() % 1_000_003);
        }

        for (int other = Bucket(hash) - 1; other >= 0; other = _states[other].Next - 1)
        {
            if (_states[other].Hash == hash && Has(other, arcs))
            {
                return other;
            }
        }

        int state = Reserve();
        Fill(state, arcs);
        Chain(state, hash);
        return state;
    }

    /// <summary>A state that a loop returns to before its arcs are known.</summary>
    public int Reserve()
    {
        if (StateCount == 2 * _buckets.Length)
        {
            _buckets = new int[4 * _buckets.Length];
            for (int state = 0; state < StateCount; state++)
            {
                if (_states[state].Next >= 0)
                {
                    Chain(state, _states[state].Hash);
                }
            }
        }

        _states.Add(new State(0, 0, 0, Next: -1));
        return StateCount - 1;
    }

    public void Fill(int state, ReadOnlySpan<WordArc> arcs)
    {
        _states[state] = _states[state] with { FirstArc = _arcs.Count, ArcCount = arcs.Length };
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

    /// <summary>Whether more than so many empty arcs follow one another, not counting those that close loops.</summary>
    public bool HasRunOfEmptyArcs(int most)
    {
        int[] runs = new int[StateCount];
        foreach (WordArc arc in _arcs)
        {
            if (arc.Word == WordArc.Empty && (runs[arc.From] = Math.Max(runs[arc.From], runs[arc.To] + 1)) > most)
            {
                return true;
            }
        }

        return false;
    }

    private ref int Bucket(int hash) => ref _buckets[hash & (_buckets.Length - 1)];

    private void Chain(int state, int hash)
    {
        _states[state] = _states[state] with { Hash = hash, Next = Bucket(hash) };
        Bucket(hash) = state + 1;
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

    /// <summary>Next is -1 for a reserved state, which is in no chain.</summary>
    private readonly record struct State(int FirstArc, int ArcCount, int Hash, int Next);
}
