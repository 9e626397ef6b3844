using System.Runtime.InteropServices;
using Hark.Core.Search;

namespace Hark.Grammars.Compiling;

/// <summary>
/// The subset construction, depth first, so that a state is finished after its successors and merges with any equal
/// state at once. The result is minimal wherever it has no loops. Arcs with one word but different costs stay apart:
/// pushing costs around a loop may never end.
/// </summary>
internal sealed class Determinizer
{
    private const int Unseen = -1;
    private const int Unfinished = -2;

    private readonly StateTable _input;
    private readonly bool[] _live;
    private readonly bool _merges;
    private readonly StateTable _output = new();
    private readonly List<int> _outputOf = [];
    private readonly List<WordArc> _open = [];
    private readonly List<WordArc> _reachable = [];
    private readonly List<WordArc> _subset = [];
    private readonly Stack<int> _pending = [];
    private readonly float[] _costs;
    private readonly List<int> _closure = [];
    private long _stepsLeft;

    private Determinizer(StateTable input, bool[] live, bool merges)
    {
        (_input, _live, _merges) = (input, live, merges);
        _costs = new float[input.StateCount];
        Array.Fill(_costs, float.PositiveInfinity);
        _stepsLeft = merges ? 200_000 + (8L * input.ArcCount) : long.MaxValue;
    }

    /// <summary>
    /// The same sentences with no dead ends, or null when there are none. Where determinizing would make the automaton
    /// much larger, as it does a long run of optional words, it keeps its shape.
    /// </summary>
    public static (StateTable Table, int Start)? Run(StateTable input, int start)
    {
        bool[] live = input.FindLiveStates();
        return !live[start] ? null
            : (input.HasRunOfEmptyArcs(EmptyArcs.LongRun) ? null : new Determinizer(input, live, true).Walk(start))
                ?? new Determinizer(input, live, merges: false).Walk(start);
    }

    private (StateTable, int)? Walk(int start)
    {
        var path = new Stack<Visit>();
        var visit = Enter(start);
        while (_stepsLeft > 0)
        {
            if (visit.NextArc == _open.Count)
            {
                int finished = Finish(visit);
                if (!path.TryPop(out visit))
                {
                    return (_output, finished);
                }
            }
            else if (_open[visit.NextArc] is { Word: not StateTable.End } arc)
            {
                if (_outputOf[arc.To] == Unseen)
                {
                    path.Push(visit);
                    visit = Enter(arc.To);
                    continue;
                }

                if (_outputOf[arc.To] == Unfinished)
                {
                    _outputOf[arc.To] = _output.Reserve();
                }

                _open[visit.NextArc++] = arc with { To = _outputOf[arc.To] };
            }
            else
            {
                visit.NextArc++;
            }
        }

        return null;
    }

    private Visit Enter(int state)
    {
        int first = _open.Count;
        if (_merges)
        {
            FollowEmptyArcs(state);
            MergeArcsByWord();
        }
        else
        {
            foreach (WordArc arc in _input[state])
            {
                if (IsLive(arc))
                {
                    _open.Add(arc);
                }
            }
        }

        while (_outputOf.Count < _input.StateCount)
        {
            _outputOf.Add(Unseen);
        }

        _outputOf[state] = Unfinished;
        return new Visit(state, first, first);
    }

    private int Finish(Visit visit)
    {
        ReadOnlySpan<WordArc> arcs = CollectionsMarshal.AsSpan(_open)[visit.FirstArc..];
        if (_outputOf[visit.State] == Unfinished)
        {
            _outputOf[visit.State] = _output.Intern(arcs);
        }
        else
        {
            _output.Fill(_outputOf[visit.State], arcs);
        }

        CollectionsMarshal.SetCount(_open, visit.FirstArc);
        return _outputOf[visit.State];
    }

    private bool IsLive(WordArc arc) => arc.Word == StateTable.End || _live[arc.To];

    /// <summary>
    /// Collects the other arcs that lie behind empty ones, each with the least cost of getting there.
    /// </summary>
    private void FollowEmptyArcs(int state)
    {
        _reachable.Clear();
        Follow(state, 0);
        while (_pending.TryPop(out int reached) && _stepsLeft > 0)
        {
            Follow(reached, _costs[reached]);
        }

        foreach (int member in _closure)
        {
            _costs[member] = float.PositiveInfinity;
        }

        _closure.Clear();
    }

    private void Follow(int state, float costSoFar)
    {
        foreach (WordArc arc in _input[state])
        {
            _stepsLeft--;
            float cost = costSoFar + arc.Cost;
            if (IsLive(arc) && arc.Word != WordArc.Empty)
            {
                _reachable.Add(arc with { From = 0, Cost = cost });
            }
            else if (IsLive(arc) && cost < _costs[arc.To])
            {
                _costs[arc.To] = cost;
                _closure.Add(arc.To);
                _pending.Push(arc.To);
            }
        }
    }

    /// <summary>A subset is kept as one more input state, with an empty arc to each member.</summary>
    private void MergeArcsByWord()
    {
        _reachable.Sort(static (a, b) =>
            a.Word != b.Word ? a.Word - b.Word : a.Cost != b.Cost ? a.Cost.CompareTo(b.Cost) : a.To - b.To);
        for (int i = 0; i < _reachable.Count;)
        {
            WordArc arc = _reachable[i];
            _subset.Clear();
            for (; i < _reachable.Count && _reachable[i].Word == arc.Word && _reachable[i].Cost == arc.Cost; i++)
            {
                if (_subset.Count == 0 || _subset[^1].To != _reachable[i].To)
                {
                    _subset.Add(new WordArc(0, _reachable[i].To, WordArc.Empty));
                }
            }

            _open.Add(arc with { To = _input.Intern(CollectionsMarshal.AsSpan(_subset)) });
        }
    }

    private record struct Visit(int State, int FirstArc, int NextArc);
}
