using Hark.Core.Search;

namespace Hark.Tests.Grammars;

/// <summary>Reads a compiled graph the plain way, sharing no code with the compiler.</summary>
internal sealed class GraphWalk(WordGraph graph)
{
    private readonly ILookup<int, WordArc> _arcsFrom = graph.Arcs.ToLookup(arc => arc.From);

    public bool Accepts(string sentence) => float.IsFinite(Cost(sentence));

    /// <summary>The cost of the cheapest path that says the words; infinity when there is none.</summary>
    public float Cost(string sentence)
    {
        Dictionary<int, float> costs = Spread([(0, 0)]);
        foreach (string word in sentence.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            costs = Spread(
                from state in costs
                from arc in _arcsFrom[state.Key]
                where arc.Word >= 0 && graph.Words[arc.Word].Equals(word, StringComparison.OrdinalIgnoreCase)
                select (arc.To, state.Value + arc.Cost));
        }

        return costs.Select(state => state.Value + graph.FinalCosts[state.Key]).Append(float.PositiveInfinity).Min();
    }

    /// <summary>Whether every state lies on a path from the start to an end, and every word is on an arc.</summary>
    public bool IsTrim()
    {
        IEnumerable<int> finals = Enumerable.Range(0, graph.StateCount).Where(s => float.IsFinite(graph.FinalCosts[s]));
        return Reach([0], graph.Arcs.ToLookup(arc => arc.From, arc => arc.To)) == graph.StateCount
            && Reach(finals, graph.Arcs.ToLookup(arc => arc.To, arc => arc.From)) == graph.StateCount
            && graph.Arcs.Where(arc => arc.Word >= 0).DistinctBy(arc => arc.Word).Count() == graph.Words.Count;
    }

    private static int Reach(IEnumerable<int> starts, ILookup<int, int> next)
    {
        var seen = new HashSet<int>(starts);
        for (var pending = new Queue<int>(seen); pending.TryDequeue(out int state);)
        {
            next[state].Where(seen.Add).ToList().ForEach(pending.Enqueue);
        }

        return seen.Count;
    }

    private Dictionary<int, float> Spread(IEnumerable<(int State, float Cost)> seeds)
    {
        var costs = new Dictionary<int, float>();
        for (var pending = new Queue<(int State, float Cost)>(seeds); pending.TryDequeue(out var next);)
        {
            if (next.Cost < costs.GetValueOrDefault(next.State, float.PositiveInfinity))
            {
                costs[next.State] = next.Cost;
                foreach (WordArc arc in _arcsFrom[next.State].Where(arc => arc.Word < 0))
                {
                    pending.Enqueue((arc.To, next.Cost + arc.Cost));
                }
            }
        }

        return costs;
    }
}
