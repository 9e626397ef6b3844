namespace Hark.Phonetics.Lexicons;

/// <summary>
/// Merges states of a transducer under the full, recursive condition: where both states have an arc on a letter, the
/// outputs must be equal and the targets are merged in turn. Every path keeps its output, so every listed word keeps
/// its pronunciations, and no state gets two arcs on one letter.
/// </summary>
internal sealed class StateMerger(Transducer transducer)
{
    public const int Incompatible = -1;

    // Giving up on a merge that spreads further keeps the cost of a trial constant.
    private const int MaxPairsPerMerge = 64;

    private readonly TransducerArc[][] _arcs = [.. transducer.States];
    private readonly int[] _mergedInto = [.. Enumerable.Range(0, transducer.States.Length)];
    private readonly bool[] _settled = new bool[transducer.States.Length];
    private readonly List<(int Kept, int Gone)> _pairs = [];
    private readonly Stack<(int Kept, int Gone, TransducerArc[] KeptArcs)> _undo = [];

    /// <summary>The state that now stands for this one.</summary>
    public int Find(int state)
    {
        while (state != TransducerArc.Nowhere && _mergedInto[state] != state)
        {
            // Halving the path keeps chains short. It must not jump over a merge that may yet be undone.
            int next = _mergedInto[state];
            _mergedInto[state] = _settled[next] ? _mergedInto[next] : next;
            state = _mergedInto[state];
        }

        return state;
    }

    /// <summary>A state's arcs. Pass their targets through <see cref="Find"/>.</summary>
    public TransducerArc[] Arcs(int state) => _arcs[state];

    /// <summary>The number of arcs that merging would save, or <see cref="Incompatible"/>.</summary>
    public int Trial(int first, int second)
    {
        int saved = Fold(first, second);
        Undo();
        return saved;
    }

    /// <summary>Merges two states that are known to be compatible.</summary>
    public void Merge(int kept, int gone)
    {
        if (Fold(kept, gone) == Incompatible)
        {
            throw new InvalidOperationException($"States {kept} and {gone} are not compatible.");
        }

        while (_undo.TryPop(out var step))
        {
            _settled[step.Gone] = true;
        }
    }

    /// <summary>The transducer after the merges, with its states in their old order.</summary>
    public Transducer Result()
    {
        int[] kept = [.. Enumerable.Range(0, _arcs.Length).Where(state => Find(state) == state)];
        int[] numbers = new int[_arcs.Length];
        for (int i = 0; i < kept.Length; i++)
        {
            numbers[kept[i]] = i;
        }

        return transducer with
        {
            Start = numbers[Find(transducer.Start)],
            States = Array.ConvertAll(kept, state => Array.ConvertAll(
                _arcs[state], arc => arc.IsFinal ? arc : arc with { Target = numbers[Find(arc.Target)] })),
        };
    }

    private int Fold(int first, int second)
    {
        int saved = 0;
        _pairs.Clear();
        _pairs.Add((first, second));
        for (int next = 0; next < _pairs.Count; next++)
        {
            (int kept, int gone) = (Find(_pairs[next].Kept), Find(_pairs[next].Gone));
            if (kept == gone)
            {
                continue;
            }

            int common = PairTargets(_arcs[kept], _arcs[gone]);
            if (common == Incompatible || _pairs.Count > MaxPairsPerMerge)
            {
                return Incompatible;
            }

            _undo.Push((kept, gone, _arcs[kept]));
            _arcs[kept] = Union(_arcs[kept], _arcs[gone], common);
            _mergedInto[gone] = kept;
            saved += common;
        }

        return saved;
    }

    // Queues the targets that must merge too, and counts the letters that the two states have in common.
    private int PairTargets(TransducerArc[] kept, TransducerArc[] gone)
    {
        int common = 0, at = 0;
        foreach (TransducerArc arc in gone)
        {
            while (at < kept.Length && kept[at].Letter < arc.Letter)
            {
                at++;
            }

            if (at < kept.Length && kept[at].Letter == arc.Letter)
            {
                if (kept[at].Output != arc.Output)
                {
                    return Incompatible;
                }

                common++;
                if (Find(kept[at].Target) != Find(arc.Target))
                {
                    _pairs.Add((kept[at].Target, arc.Target));
                }
            }
        }

        return common;
    }

    private static TransducerArc[] Union(TransducerArc[] first, TransducerArc[] second, int common)
    {
        if (common == second.Length)
        {
            return first;
        }

        var union = new TransducerArc[first.Length + second.Length - common];
        for (int i = 0, j = 0, at = 0; at < union.Length; at++)
        {
            int order = i == first.Length ? 1 : j == second.Length ? -1 : first[i].Letter - second[j].Letter;
            union[at] = order <= 0 ? first[i++] : second[j];
            j += order >= 0 ? 1 : 0;
        }

        return union;
    }

    private void Undo()
    {
        while (_undo.TryPop(out var step))
        {
            (_arcs[step.Kept], _mergedInto[step.Gone]) = (step.KeptArcs, step.Gone);
        }
    }
}
