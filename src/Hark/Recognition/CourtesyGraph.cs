using Hark.Core.Search;
using Hark.Grammars.Syntax;

namespace Hark.Recognition;

/// <summary>
/// Puts a loop of courtesy before a grammar's sentences, and one after them. Each is a single state whatever the
/// grammar's size, so the search pays for a dozen words, and only near the ends of an utterance.
/// </summary>
internal sealed class CourtesyGraph
{
    // Without a cost, a short word that fits everywhere would be heard in every noise.
    private const float Cost = 2, HesitationCost = 4;
    private const int Room = 100;

    private readonly List<string> _words;
    private readonly List<int[][]> _pronunciations;
    private readonly List<WordArc> _arcs;
    private readonly List<float> _finalCosts;
    private readonly Func<string, int[][]> _spell;

    private CourtesyGraph(WordGraph own, int[][][] pronunciations, Func<string, int[][]> spell)
    {
        // The new start comes first, so the grammar's states move up by one.
        (_words, _pronunciations, _spell) = (WithRoom(own.Words), WithRoom(pronunciations), spell);
        _arcs = WithRoom(own.Arcs.Select(arc => arc with { From = arc.From + 1, To = arc.To + 1 }));
        _arcs.Add(new WordArc(0, 1, WordArc.Empty));
        _finalCosts = WithRoom(own.FinalCosts.Prepend(float.PositiveInfinity));
    }

    /// <summary>The wider graph, whose own words keep their indexes, and the pronunciations of all its words.</summary>
    /// <param name="own">The grammar's graph.</param>
    /// <param name="pronunciations">Those of its words.</param>
    /// <param name="spell">Gives none for a word that the model does not know as English.</param>
    public static (WordGraph Graph, int[][][] Pronunciations) Widen(
        WordGraph own, int[][][] pronunciations, Func<string, int[][]> spell)
    {
        // Courtesy without its vetoes would be a way in for "don't".
        if (own.Arcs.Count == 0 || !Courtesy.Vetoes.All(phrase => phrase.All(word => spell(word).Length > 0)))
        {
            return (own, pronunciations);
        }

        var wide = new CourtesyGraph(own, pronunciations, spell);
        WordArc[] empties = [.. own.Arcs.Where(arc => arc.Word == WordArc.Empty)];
        int[] finals = [.. Enumerable.Range(0, own.StateCount).Where(state => float.IsFinite(own.FinalCosts[state]))];
        HashSet<int> starts = Closure([0], empties.ToLookup(arc => arc.From, arc => arc.To));
        HashSet<int> ends = Closure(finals, empties.ToLookup(arc => arc.To, arc => arc.From));
        WordArc[] firsts = [.. own.Arcs.Where(arc => starts.Contains(arc.From))];

        // Where a grammar takes any speech, it takes courtesy already.
        if (!Array.Exists(firsts, arc => arc.Word == WordArc.Garbage))
        {
            wide.AddOpenings();
        }

        int coda = own.Arcs.Any(arc => arc.Word == WordArc.Garbage && ends.Contains(arc.To))
            ? WordGraph.NoCoda
            : wide.AddClosings(finals);
        return (new WordGraph(wide._words, wide._arcs, wide._finalCosts) { Coda = coda }, [.. wide._pronunciations]);
    }

    /// <summary>The states that can be reached from these.</summary>
    public static HashSet<int> Closure(int[] seeds, ILookup<int, int> next)
    {
        HashSet<int> reached = [.. seeds];
        for (var pending = new Stack<int>(seeds); pending.TryPop(out int state);)
        {
            foreach (int other in next[state].Where(reached.Add))
            {
                pending.Push(other);
            }
        }

        return reached;
    }

    // A large grammar's lists would be copied again for the first few items more.
    private static List<T> WithRoom<T>(IEnumerable<T> items)
    {
        var list = new List<T>(items.Count() + Room);
        list.AddRange(items);
        return list;
    }

    private void AddOpenings()
    {
        Array.ForEach(Courtesy.Vetoes, phrase => Add(phrase, 0, 0, Cost));
        Array.ForEach(Courtesy.Hesitations, phrase => Add(phrase, 0, 0, HesitationCost));
        Array.ForEach(Courtesy.Before, phrase => Add(phrase, 0, 0, Cost));
    }

    private int AddClosings(int[] finals)
    {
        int coda = AddState(finalCost: 0);
        foreach (int state in finals)
        {
            _arcs.Add(new WordArc(state + 1, coda, WordArc.Empty, _finalCosts[state + 1]));
            _finalCosts[state + 1] = float.PositiveInfinity;
        }

        Array.ForEach(Courtesy.After, phrase => Add(phrase, coda, coda, Cost));
        return coda;
    }

    private void Add(string[] phrase, int from, int to, float cost)
    {
        int[][][] spellings = Array.ConvertAll(phrase, word => _spell(word));
        for (int i = 0; i < phrase.Length && Array.TrueForAll(spellings, ways => ways.Length > 0); i++)
        {
            int next = i == phrase.Length - 1 ? to : AddState(float.PositiveInfinity);
            _arcs.Add(new WordArc(from, next, _words.Count, i == 0 ? cost : 0));
            _words.Add(phrase[i]);
            _pronunciations.Add(spellings[i]);
            from = next;
        }
    }

    private int AddState(float finalCost)
    {
        _finalCosts.Add(finalCost);
        return _finalCosts.Count - 1;
    }
}
