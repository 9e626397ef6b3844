using Hark.Core.Search;
using Hark.Grammars.Compiling;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Checking;

/// <summary>Lists sentences of a graph. Garbage is left unsaid.</summary>
internal sealed class SentenceFinder
{
    private const int MaxOpenPaths = 1_000_000;

    private readonly WordGraph _graph;
    private readonly ILookup<int, WordArc> _arcsFrom;
    private readonly Route[] _fromStart;
    private readonly Route[] _toEnd;

    private SentenceFinder(WordGraph graph)
    {
        _graph = graph;
        _arcsFrom = graph.Arcs.ToLookup(arc => arc.From);
        _fromStart = ShortestRoutes([0], _arcsFrom);
        _toEnd = ShortestRoutes(
            Enumerable.Range(0, graph.StateCount).Where(IsFinal),
            graph.Arcs.ToLookup(arc => arc.To, arc => arc with { From = arc.To, To = arc.From }));
    }

    /// <summary>A finder for some intents, without the skip words that would crowd out everything else.</summary>
    public static SentenceFinder For(RuleSet rules, IEnumerable<Intent> intents)
    {
        Node sentences = Node.OneOf([.. intents.Select(intent => intent.Sentences)]);
        return new SentenceFinder(GraphCompiler.Compile(rules with { Skips = [] }, sentences, warnings: []).Graph);
    }

    /// <summary>Each sentence once, fewest words first.</summary>
    public IEnumerable<string[]> ShortestFirst()
    {
        // Among equally short sentences the newest path goes first, which finishes one before starting the next.
        var open = new PriorityQueue<(int State, Prefix Said), (int Words, int Age)>();
        var seen = new HashSet<(int State, Prefix Said)>();
        int age = 0;
        open.Enqueue((0, new Prefix(null, 0)), default);
        while (open.Count < MaxOpenPaths && open.TryDequeue(out (int State, Prefix Said) path, out _))
        {
            if (IsFinal(path.State) && path.Said.Length > 0 && seen.Add((-1, path.Said)))
            {
                yield return [.. path.Said.Backwards().Reverse().Select(word => _graph.Words[word])];
            }

            foreach (WordArc arc in seen.Add(path) ? _arcsFrom[path.State].Reverse() : [])
            {
                Prefix said = arc.Word >= 0 ? path.Said.Then(arc.Word) : path.Said;
                open.Enqueue((arc.To, said), (said.Length + _toEnd[arc.To].Words, age--));
            }
        }
    }

    /// <summary>
    /// For each word arc, the shortest sentence through it. Together they use every word in every role.
    /// </summary>
    public IEnumerable<string[]> Covering() => _graph.Arcs
        .Where(arc => arc.Word >= 0 && _fromStart[arc.From].Words + _toEnd[arc.To].Words < Limits.SentenceWords)
        .Select(Through)
        .DistinctBy(words => string.Join(' ', words));

    private string[] Through(WordArc arc) =>
        [.. Along(_fromStart, arc.From).Reverse(), _graph.Words[arc.Word], .. Along(_toEnd, arc.To)];

    private bool IsFinal(int state) => float.IsFinite(_graph.FinalCosts[state]);

    private IEnumerable<string> Along(Route[] routes, int state)
    {
        for (; routes[state].Via is { } arc; state = arc.From)
        {
            if (arc.Word >= 0)
            {
                yield return _graph.Words[arc.Word];
            }
        }
    }

    private Route[] ShortestRoutes(IEnumerable<int> starts, ILookup<int, WordArc> arcsFrom)
    {
        var routes = new Route[_graph.StateCount];
        Array.Fill(routes, new Route(int.MaxValue, null));
        var pending = new Queue<int>(starts);
        foreach (int start in pending)
        {
            routes[start] = new Route(0, null);
        }

        while (pending.TryDequeue(out int state))
        {
            foreach (WordArc arc in arcsFrom[state])
            {
                if (routes[state].Words + (arc.Word >= 0 ? 1 : 0) is var words && words < routes[arc.To].Words)
                {
                    routes[arc.To] = new Route(words, arc);
                    pending.Enqueue(arc.To);
                }
            }
        }

        return routes;
    }

    private readonly record struct Route(int Words, WordArc? Via);

    /// <summary>The words said so far. Equal prefixes are one object.</summary>
    private sealed class Prefix(Prefix? before, int word)
    {
        private Dictionary<int, Prefix>? _longer;

        public int Length { get; } = before is null ? 0 : before.Length + 1;

        private Prefix? Before { get; } = before;

        private int Word { get; } = word;

        public Prefix Then(int next) =>
            (_longer ??= []).TryGetValue(next, out Prefix? known) ? known : _longer[next] = new Prefix(this, next);

        public IEnumerable<int> Backwards()
        {
            for (Prefix at = this; at.Before is not null; at = at.Before)
            {
                yield return at.Word;
            }
        }
    }
}
