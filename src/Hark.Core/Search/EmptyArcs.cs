using Hark.Core.Numerics;

namespace Hark.Core.Search;

/// <summary>The states that can be reached from one with nothing said.</summary>
/// <param name="States">Each at its least cost, the state itself first.</param>
/// <param name="Shared">A state whose own closure holds the rest, and the cost of getting there; or null.</param>
/// <param name="FinalCost">The least cost of ending, in the rest too.</param>
internal readonly record struct Closure(
    (int State, float Cost)[] States, (int State, float Cost)? Shared, float FinalCost);

/// <summary>
/// The arcs of a word graph that report no word: empty ones and garbage. In a run of N optional words, each state can
/// skip to all later ones, which is N²/2 ways. So a closure stops at every 64th state of a run, and shares that
/// state's.
/// </summary>
internal sealed class EmptyArcs
{
    /// <summary>The most ways to skip that are written out.</summary>
    public const int MaxSkips = 2_000_000;

    /// <summary>The most empty arcs in a row, and the number from which closures are shared.</summary>
    public const int MaxRun = 50_000, LongRun = 64;

    private readonly IReadOnlyList<float> _finalCosts;
    private readonly WordArc[] _empties, _garbage;
    private readonly int[] _firstEmpties, _firstGarbage, _runs;
    private readonly Dictionary<int, Closure> _closures = [];
    private int _skips;

    public EmptyArcs(WordGraph graph)
    {
        (_finalCosts, StateCount) = (graph.FinalCosts, graph.StateCount);
        List<WordArc> empties = [], garbage = [];
        foreach (WordArc arc in graph.Arcs)
        {
            if (arc.Word == WordArc.Empty)
            {
                empties.Add(arc);
            }
            else if (arc.Word == WordArc.Garbage)
            {
                // One phone leads to a state of its own, where any number more may follow.
                int loop = StateCount++;
                garbage.Add(arc with { To = loop });
                garbage.Add(new WordArc(loop, loop, WordArc.Garbage));
                empties.Add(new WordArc(loop, arc.To, WordArc.Empty));
            }
        }

        (_empties, _firstEmpties) = Group(empties, static arc => arc.From);
        (_garbage, _firstGarbage) = Group(garbage, static arc => arc.From);
        _runs = MeasureRuns(empties);
    }

    /// <summary>The graph's states, and then one for each piece of garbage.</summary>
    public int StateCount { get; }

    /// <summary>The arcs that take one phone of unreported speech.</summary>
    public ReadOnlySpan<WordArc> Garbage(int state) => _garbage.AsSpan(_firstGarbage[state].._firstGarbage[state + 1]);

    public Closure ClosureOf(int state)
    {
        if (Empties(state).IsEmpty)
        {
            return new Closure([(state, 0)], null, FinalCost(state));
        }

        return _closures.TryGetValue(state, out Closure known) ? known : _closures[state] = Follow(state);
    }

    private ReadOnlySpan<WordArc> Empties(int state) => _empties.AsSpan(_firstEmpties[state].._firstEmpties[state + 1]);

    private float FinalCost(int state) => state < _finalCosts.Count ? _finalCosts[state] : float.PositiveInfinity;

    // Dijkstra's algorithm.
    private Closure Follow(int start)
    {
        var reached = new HashSet<int>();
        var states = new List<(int, float)>();
        var frontier = new PriorityQueue<int, float>([(start, 0f)]);
        (int State, float Cost)? shared = null;
        float finalCost = float.PositiveInfinity;
        while (frontier.TryDequeue(out int state, out float cost))
        {
            if (!reached.Add(state))
            {
                continue;
            }

            if (shared is null && state != start && _runs[state] > 0 && _runs[state] % LongRun == 0)
            {
                (shared, finalCost) = ((state, cost), Math.Min(finalCost, cost + ClosureOf(state).FinalCost));
                continue;
            }

            states.Add((state, cost));
            finalCost = Math.Min(finalCost, cost + FinalCost(state));
            foreach (WordArc arc in Empties(state))
            {
                frontier.Enqueue(arc.To, cost + arc.Cost);
            }
        }

        return (_skips += reached.Count - 1) <= MaxSkips
            ? new Closure([.. states], shared, finalCost)
            : throw new HarkException(
                null, $"the ways to skip optional parts pass the limit of {MaxSkips / 1_000_000} million.");
    }

    // For each state, the longest run of empty arcs from it; 0 where it reaches a loop of them. Runs get shorter along
    // an arc, so shared closures never lead back to themselves.
    private int[] MeasureRuns(List<WordArc> empties)
    {
        int[] runs = new int[StateCount];
        if (empties.Count < LongRun)
        {
            return runs;
        }

        (WordArc[] into, int[] firstInto) = Group(empties, static arc => arc.To);
        int[] waiting = Arrays.Of(StateCount, state => Empties(state).Length);
        var measured = new Stack<int>(Enumerable.Range(0, StateCount).Where(state => waiting[state] == 0));
        while (measured.TryPop(out int state))
        {
            foreach (WordArc arc in Empties(state))
            {
                runs[state] = Math.Max(runs[state], runs[arc.To] + 1);
            }

            foreach (WordArc arc in into.AsSpan(firstInto[state]..firstInto[state + 1]))
            {
                if (--waiting[arc.From] == 0)
                {
                    measured.Push(arc.From);
                }
            }
        }

        return runs.AsSpan().ContainsAnyInRange(MaxRun + 1, int.MaxValue)
            ? throw new HarkException(null, $"the optional parts in a row pass the limit of {MaxRun}.")
            : runs;
    }

    // A counting sort: the arcs in the order of one of their states, and where each state's begin.
    private (WordArc[] Arcs, int[] Firsts) Group(List<WordArc> arcs, Func<WordArc, int> stateOf)
    {
        int[] firsts = new int[StateCount + 1];
        arcs.ForEach(arc => firsts[stateOf(arc)]++);
        for (int state = 1; state <= StateCount; state++)
        {
            firsts[state] += firsts[state - 1];
        }

        var grouped = new WordArc[arcs.Count];
        for (int i = arcs.Count - 1; i >= 0; i--)
        {
            grouped[--firsts[stateOf(arcs[i])]] = arcs[i];
        }

        return (grouped, firsts);
    }
}
