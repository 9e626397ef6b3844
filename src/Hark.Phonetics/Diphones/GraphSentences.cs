using Hark.Core.Search;

namespace Hark.Phonetics.Diphones;

/// <summary>
/// Draws candidate prompts from a grammar, which may have far too many sentences to list. Between them they hold every
/// word, and every way in which the end of one word meets the start of another or a pause.
/// </summary>
internal sealed class GraphSentences
{
    public const int MaxSentences = 200_000;

    private const int Rambles = 3_000;
    private const int MaxRambleArcs = 60;
    private const long MaxWork = 50_000_000;

    private readonly WordGraph _graph;
    private readonly ILookup<int, WordArc> _leaving;

    // For each state, the last arc of a shortest way to it, and the first arc of a shortest way from it to an end.
    private readonly WordArc?[] _fromStart;
    private readonly WordArc?[] _toEnd;
    private long _work;

    private GraphSentences(WordGraph graph)
    {
        _graph = graph;
        _leaving = graph.Arcs.ToLookup(arc => arc.From);
        _fromStart = Tree([0], _leaving, arc => arc.To);
        _toEnd = Tree(
            Enumerable.Range(0, graph.StateCount).Where(IsEnd), graph.Arcs.ToLookup(arc => arc.To), arc => arc.From);
    }

    /// <summary>
    /// The sentences. <paramref name="edges"/> names how a word starts and ends, as far as neighbours can tell.
    /// </summary>
    public static List<string> Of(WordGraph graph, Func<string, (string Start, string End)> edges)
    {
        var source = new GraphSentences(graph);
        var random = new Random(1);
        IEnumerable<List<WordArc>> paths = source.Joins([.. graph.Words.Select(edges)])
            .Concat(Enumerable.Range(0, Rambles).Select(_ => source.Ramble(random)));
        List<string> sentences =
        [
            .. paths.Select(
                path => string.Join(' ', path.Where(arc => arc.Word >= 0).Select(arc => graph.Words[arc.Word])))
                .Where(sentence => sentence.Length > 0).Distinct().Take(MaxSentences + 1),
        ];
        return sentences.Count <= MaxSentences ? sentences : throw TooLarge();
    }

    private static HarkException TooLarge() =>
        new(null, "the grammar is too large to choose prompts from. Give a text of its sentences instead.");

    private bool IsEnd(int state) => float.IsFinite(_graph.FinalCosts[state]);

    private WordArc?[] Tree(IEnumerable<int> roots, ILookup<int, WordArc> arcs, Func<WordArc, int> across)
    {
        var tree = new WordArc?[_graph.StateCount];
        var queue = new Queue<int>(roots);
        HashSet<int> seen = [.. queue];
        while (queue.TryDequeue(out int state))
        {
            foreach (WordArc arc in arcs[state].Where(arc => seen.Add(across(arc))))
            {
                tree[across(arc)] = arc;
                queue.Enqueue(across(arc));
            }
        }

        return tree;
    }

    private IEnumerable<List<WordArc>> Joins((string Start, string End)[] edges)
    {
        var words = new HashSet<int>();
        var joins = new HashSet<(string?, string?)>();
        var tried = new HashSet<(string?, int)>();

        // Null stands for the pause before and after a sentence.
        foreach (WordArc? first in _graph.Arcs.Where(arc => arc.Word >= 0).Cast<WordArc?>().Prepend(null))
        {
            (string? end, int state) = first is { } arc ? (edges[arc.Word].End, arc.To) : (null, 0);
            WordArc[] lead = first is null ? [] : [first.Value];
            if (first is not null && words.Add(first.Value.Word))
            {
                yield return Complete(lead);
            }

            foreach (WordArc? second in tried.Add((end, state)) ? Followers(state) : [])
            {
                if (joins.Add((end, second is { } next ? edges[next.Word].Start : null)))
                {
                    yield return second is null
                        ? [.. Before(lead), .. lead]
                        : Complete([.. lead, second.Value], first is null);
                }
            }
        }
    }

    // The words that can be said next from a state, and null if the sentence can end there.
    private IEnumerable<WordArc?> Followers(int from)
    {
        var pending = new Stack<int>([from]);
        HashSet<int> seen = [from];
        while (pending.TryPop(out int state))
        {
            if (IsEnd(state))
            {
                yield return null;
            }

            foreach (WordArc arc in _leaving[state])
            {
                Spend();
                if (arc.Word >= 0)
                {
                    yield return arc;
                }
                else if (seen.Add(arc.To))
                {
                    pending.Push(arc.To);
                }
            }
        }
    }

    // Long sentences hold more diphones for each recording than the shortest do.
    private List<WordArc> Ramble(Random random)
    {
        var path = new List<WordArc>();
        for (int state = 0; path.Count < MaxRambleArcs; state = path[^1].To)
        {
            int count = _leaving[state].Count();
            if (count == 0 || (IsEnd(state) && random.Next(4) == 0))
            {
                break;
            }

            path.Add(_leaving[state].ElementAt(random.Next(count)));
        }

        return Complete([.. path]);
    }

    private List<WordArc> Complete(WordArc[] middle, bool isAtStart = false)
    {
        List<WordArc> path = [.. isAtStart ? [] : Before(middle), .. middle];
        while (path is [.., var last] && _toEnd[last.To] is { } next)
        {
            Spend();
            path.Add(next);
        }

        return path;
    }

    private Stack<WordArc> Before(WordArc[] middle)
    {
        var path = new Stack<WordArc>();
        for (int state = middle is [var first, ..] ? first.From : 0; _fromStart[state] is { } arc; state = arc.From)
        {
            Spend();
            path.Push(arc);
        }

        return path;
    }

    private void Spend() => _work = _work < MaxWork ? _work + 1 : throw TooLarge();
}
