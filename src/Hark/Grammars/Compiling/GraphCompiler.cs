using Hark.Core.Search;
using Hark.Grammars.Syntax;
using Hark.Phonetics.Words;

namespace Hark.Grammars.Compiling;

/// <summary>
/// Turns rules into a small <see cref="WordGraph"/>. A long list or a range is compiled once, alone, and counts as a
/// single word while the sentences around it are made deterministic. It is then written out once for each state that
/// follows it, behind empty arcs from all the states that lead to it.
/// </summary>
internal sealed class GraphCompiler
{
    /// <summary>The number of alternatives from which a choice is compiled alone.</summary>
    public const int LongList = 32;

    private const int FirstListLabel = StateTable.End - 1;
    private const int MaxSteps = 3 * Limits.Arcs;

    private readonly List<Word> _words = [];
    private readonly Dictionary<string, int> _labelOfWord = [];
    private readonly List<Automaton> _lists = [];
    private readonly Dictionary<Node, int> _labelOfList = [];
    private int _depth;
    private int _steps;

    /// <summary>The innermost rule being expanded, for messages.</summary>
    public Place Place { get; set; }

    /// <summary>The graph, and for each of its words the first place where it is written.</summary>
    public static (WordGraph Graph, Place[] Places) Compile(RuleSet rules, Node sentences, List<Warning> warnings)
    {
        var compiler = new GraphCompiler { Place = rules.Place };
        if (compiler.Compile(sentences) is not { } automaton)
        {
            return (new WordGraph([], [], [float.PositiveInfinity]), []);
        }

        if (rules.Skips.Count > 0)
        {
            SkipLoops.Add(automaton, rules.Skips, compiler, warnings);
        }

        return compiler.KeepUsedWords(automaton);
    }

    public int Label(Word word)
    {
        string folded = Spelling.Fold(word.Text);
        if (!_labelOfWord.TryGetValue(folded, out int label))
        {
            _labelOfWord[folded] = label = _words.Count;
            _words.Add(word);
        }
        else if (word.Place.File == _words[label].Place.File && word.Place.Line < _words[label].Place.Line)
        {
            _words[label] = word;
        }

        return label;
    }

    /// <summary>The label that stands for a list, or null when nothing in it can be said.</summary>
    public int? ListLabel(Node list)
    {
        if (!_labelOfList.TryGetValue(list, out int label))
        {
            if (Compile(list) is { } automaton)
            {
                label = FirstListLabel - _lists.Count;
                _lists.Add(automaton);
            }

            _labelOfList[list] = label;
        }

        return label == 0 ? null : label;
    }

    public void Descend()
    {
        if (++_depth > Limits.Depth)
        {
            throw Limits.TooDeep(Place);
        }

        if (++_steps > MaxSteps)
        {
            throw Limits.TooLarge(Place);
        }
    }

    public void Ascend() => _depth--;

    public void CheckSize(int arcs)
    {
        if (arcs > Limits.Arcs)
        {
            throw Limits.TooLarge(Place);
        }
    }

    private Automaton? Compile(Node node)
    {
        var expander = new Expander(this);
        int start = expander.Expand(node);
        return Determinizer.Run(expander.Table, start) is var (table, first) ? WriteOut(table, first) : null;
    }

    /// <summary>Numbers the states from the start, and puts the lists in place of their labels.</summary>
    private Automaton WriteOut(StateTable table, int start)
    {
        var result = new Automaton();
        result.FinalCosts.AddRange(Enumerable.Repeat(float.PositiveInfinity, table.StateCount));
        var copies = new Dictionary<long, int>();
        for (int state = 0; state < table.StateCount; state++)
        {
            int from = Renumber(state);
            foreach (WordArc arc in table[state])
            {
                if (arc.Word == StateTable.End)
                {
                    result.FinalCosts[from] = Math.Min(result.FinalCosts[from], arc.Cost);
                }
                else if (arc.Word > StateTable.End)
                {
                    result.Arcs.Add(arc with { From = from, To = Renumber(arc.To) });
                }
                else
                {
                    int list = FirstListLabel - arc.Word;
                    long key = ((long)list * table.StateCount) + arc.To;
                    if (!copies.TryGetValue(key, out int entry))
                    {
                        CheckSize(result.Arcs.Count + _lists[list].Arcs.Count);
                        copies[key] = entry = result.Append(_lists[list], Renumber(arc.To));
                    }

                    result.Arcs.Add(new WordArc(from, entry, WordArc.Empty, arc.Cost));
                }
            }
        }

        _steps += result.Arcs.Count / 2;
        return result;

        // The table holds the start among its last states.
        int Renumber(int state) => state == start ? 0 : state == 0 ? start : state;
    }

    private (WordGraph, Place[]) KeepUsedWords(Automaton automaton)
    {
        var used = new List<Word>();
        int[] indexes = new int[_words.Count];
        Array.Fill(indexes, -1);
        WordArc[] arcs = [.. automaton.Arcs];
        foreach (ref WordArc arc in arcs.AsSpan())
        {
            if (arc.Word >= 0 && indexes[arc.Word] < 0)
            {
                indexes[arc.Word] = used.Count;
                used.Add(_words[arc.Word]);
            }

            arc = arc.Word >= 0 ? arc with { Word = indexes[arc.Word] } : arc;
        }

        return (
            new WordGraph(used.ConvertAll(word => word.Text), arcs, automaton.FinalCosts),
            Array.ConvertAll(used.ToArray(), word => word.Place));
    }
}
