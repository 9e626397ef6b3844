using Hark.Core.Ngrams;

namespace Hark.Core.Search;

/// <summary>The labels from <paramref name="First"/> up to, and without, <paramref name="End"/>.</summary>
internal readonly record struct LabelRange(int First, int End);

/// <summary>
/// A language model factored over a prefix tree. The tree's labels are numbered in the order of their phones, so the
/// words that can still come from a node lie in one range, and the model's grams are sorted the same way. The end of
/// the sentence is one label more. Immutable.
/// </summary>
internal sealed class LookAheadTable
{
    private readonly int[] _firsts;
    private readonly uint[] _grams;

    /// <summary>Factors the model.</summary>
    /// <param name="search">The model, and the word of each label.</param>
    /// <param name="graph">A loop of the labels.</param>
    /// <param name="pronunciations">Each label's one pronunciation, in ascending order.</param>
    public LookAheadTable(NgramSearch search, SearchGraph graph, int[][][] pronunciations)
    {
        Ranges = FindRanges(graph, pronunciations);
        NgramTable table = search.Table;
        int[] wordOfLabel = search.EndWord < 0 ? search.WordOfLabel : [.. search.WordOfLabel, search.EndWord];

        // Each word's labels, as a linked list.
        int[] firstLabel = new int[table.Words.Length], nextLabel = new int[wordOfLabel.Length];
        Array.Fill(firstLabel, -1);
        for (int label = 0; label < wordOfLabel.Length; label++)
        {
            (nextLabel[label], firstLabel[wordOfLabel[label]]) = (firstLabel[wordOfLabel[label]], label);
        }

        _firsts = new int[table.HistoryCount + 1];
        _grams = new uint[CountGrams(table, wordOfLabel)];
        for (int history = 0, count = 0; history < table.HistoryCount; _firsts[++history] = count)
        {
            foreach (uint gram in table.After(history))
            {
                for (int label = firstLabel[Gram.WordOf(gram)]; label >= 0; label = nextLabel[label])
                {
                    _grams[count++] = Gram.Of(label, Gram.CostOf(gram));
                }
            }

            _grams.AsSpan(_firsts[history]..count).Sort();
        }
    }

    /// <summary>For each node, a range that holds every label that can come next.</summary>
    public LabelRange[] Ranges { get; }

    /// <summary>The grams that are listed after a history for the labels in a range.</summary>
    public ReadOnlySpan<uint> After(int history, LabelRange range)
    {
        ReadOnlySpan<uint> grams = _grams.AsSpan(_firsts[history].._firsts[history + 1]);
        grams = grams[Gram.CountBefore(grams, range.First)..];
        return grams[..Gram.CountBefore(grams[..Math.Min(grams.Length, range.End - range.First)], range.End)];
    }

    private static long CountGrams(NgramTable table, int[] wordOfLabel)
    {
        int[] labels = new int[table.Words.Length];
        Array.ForEach(wordOfLabel, word => labels[word]++);
        long count = 0;
        foreach (uint gram in table.Grams.Span[1..])
        {
            count += labels[Gram.WordOf(gram)];
        }

        return count <= 4L * NgramTable.MaxGrams
            ? count
            : throw new HarkException(null, "the language model's words have too many pronunciations.");
    }

    // The states of a phone share one range: finer ones prune no better, and cost many more look-ups. In a word's last
    // phone the word has been paid for, and any other may follow.
    private static LabelRange[] FindRanges(SearchGraph graph, int[][][] pronunciations)
    {
        var everything = new LabelRange(0, pronunciations.Length + 1);
        var ranges = new LabelRange[graph.NodeCount];
        Array.Fill(ranges, everything);
        ReadOnlySpan<SearchNode> nodes = graph.Nodes.Span;
        var pending = new Stack<(int Node, int Phones)>();
        for (int junction = 0; junction < ranges.Length; junction++)
        {
            if (!nodes[junction].IsJunction)
            {
                continue;
            }

            pending.Push((junction, 0));
            while (pending.TryPop(out (int Node, int Phones) from))
            {
                foreach (Arc arc in graph.ArcsOf(from.Node))
                {
                    if (arc.Label is Arc.Within or Arc.Phone && ranges[arc.Target] == everything)
                    {
                        bool within = arc.Label == Arc.Within;
                        ranges[arc.Target] = within
                            ? ranges[from.Node]
                            : Narrow(ranges[from.Node], pronunciations, from.Phones, nodes[arc.Target].Phone);
                        pending.Push((arc.Target, within ? from.Phones : from.Phones + 1));
                    }
                }
            }

            ranges[junction] = Cover(graph.ArcsOf(junction), ranges, everything);
        }

        return ranges;
    }

    // Among labels that agree in their first few phones, those that go on with this phone and do not end with it.
    private static LabelRange Narrow(LabelRange range, int[][][] pronunciations, int index, int phone)
    {
        int FirstAfter(bool whole)
        {
            (int low, int high) = (range.First, Math.Min(range.End, pronunciations.Length));
            while (low < high)
            {
                int middle = (low + high) / 2;
                int[] phones = pronunciations[middle][0];
                bool before = phones[index] < phone
                    || (phones[index] == phone && (whole || phones.Length == index + 1));
                (low, high) = before ? (middle + 1, high) : (low, middle);
            }

            return low;
        }

        return new LabelRange(FirstAfter(whole: false), FirstAfter(whole: true));
    }

    private static LabelRange Cover(ReadOnlySpan<Arc> arcs, LabelRange[] ranges, LabelRange everything)
    {
        (int first, int end) = (everything.End, 0);
        foreach (Arc arc in arcs)
        {
            LabelRange next = arc.Label >= 0 ? new(arc.Label, arc.Label + 1)
                : arc.Label == Arc.Filler ? everything : ranges[arc.Target];
            (first, end) = (Math.Min(first, next.First), Math.Max(end, next.End));
        }

        return new LabelRange(Math.Min(first, end), end);
    }
}
