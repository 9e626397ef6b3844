using System.Runtime.InteropServices;

namespace Hark.Phonetics.Guessing;

/// <summary>
/// An interpolated Kneser-Ney n-gram model that can be pruned. A pruned n-gram hands its count down to the shorter one
/// (Siivola, Hirsimäki and Virpioja, 2007), which would otherwise stay fitted to a job that it no longer has.
/// </summary>
internal sealed class KneserNey
{
    private const int None = -1;

    private readonly int _symbolCount;
    private readonly List<History> _histories = [new() { Shorter = None }];
    private readonly List<Gram> _grams = [];
    private readonly List<int>[] _byOrder;

    /// <summary>Counts the sequences, each between two of symbol 0.</summary>
    public KneserNey(IEnumerable<int[]> sequences, int symbolCount, int order)
    {
        _symbolCount = symbolCount;
        _byOrder = [.. Enumerable.Range(0, order).Select(_ => new List<int>())];
        Dictionary<(int, int), int> histories = [], grams = [];
        foreach (int[] sequence in sequences)
        {
            int[] symbols = [0, .. sequence, 0];
            for (int at = 1; at < symbols.Length; at++)
            {
                int history = 0, gram = None;
                for (int length = 0; length < Math.Min(order, at + 1); length++)
                {
                    history = length == 0 ? 0 : Longer(histories, history, symbols[at - length]);
                    gram = GramOf(grams, history, symbols[at], gram, length);
                    Grams[gram].Occurrences++;
                }

                AddCount(gram, 1);
            }
        }
    }

    /// <summary>The number of n-grams that are left.</summary>
    public int Size { get; private set; }

    private Span<Gram> Grams => CollectionsMarshal.AsSpan(_grams);

    private Span<History> Histories => CollectionsMarshal.AsSpan(_histories);

    /// <summary>Drops each n-gram that adds less than so many nats to the likelihood of the training data.</summary>
    public void Prune(double leastGainNats)
    {
        foreach (int gram in _byOrder.Skip(1).Reverse().SelectMany(grams => grams))
        {
            (int count, int shorter, int history) = (Grams[gram].Count, Grams[gram].Shorter, Grams[gram].History);
            if (count == 0)
            {
                continue;
            }

            double before = Probability(gram);
            int handedDown = Grams[shorter].Count > 0 ? count - 1 : count;
            Move(count, handedDown);
            if (Grams[gram].Occurrences * Math.Log(before / Probability(gram)) >= leastGainNats)
            {
                Move(-count, -handedDown);
            }

            void Move(int away, int down)
            {
                AddCount(gram, -away);
                AddCount(shorter, down);
                Histories[history].Total += away;
                Histories[history].Spare += away;
            }
        }
    }

    /// <summary>The model as a tree of histories that grow backwards, without those that predict nothing.</summary>
    public ContextNode ToTree()
    {
        var nodes = new ContextNode?[_histories.Count];
        for (int gram = 0; gram < _grams.Count; gram++)
        {
            if (_grams[gram].Count > 0)
            {
                Node(_grams[gram].History).Next.Add(_grams[gram].Symbol, Probability(gram));
            }
        }

        return Node(0);

        ContextNode Node(int history)
        {
            if (nodes[history] is not { } node)
            {
                History counts = _histories[history];
                double backoff = counts.Total > 0 ? counts.Spare / counts.Total : 1;
                nodes[history] = node = new ContextNode(counts.Symbol, backoff);
                if (counts.Shorter != None)
                {
                    Node(counts.Shorter).Longer.Add(counts.Symbol, node);
                }
            }

            return node;
        }
    }

    private static double Discount(int count) => count switch { 0 => 0, 1 => 0.8, 2 => 1.2, _ => 1.5 };

    private double Probability(int gram)
    {
        if (gram == None)
        {
            return 1.0 / _symbolCount;
        }

        ref Gram counts = ref Grams[gram];
        ref History history = ref Histories[counts.History];
        return (counts.Count - Discount(counts.Count) + (history.Spare * Probability(counts.Shorter))) / history.Total;
    }

    private void AddCount(int gram, int change)
    {
        ref Gram counts = ref Grams[gram];
        ref History history = ref Histories[counts.History];
        history.Total += change;
        history.Spare += Discount(counts.Count + change) - Discount(counts.Count);
        Size += Math.Sign(counts.Count + change) - Math.Sign(counts.Count);
        counts.Count += change;
    }

    private int Longer(Dictionary<(int, int), int> known, int history, int symbol)
    {
        ref int longer = ref CollectionsMarshal.GetValueRefOrAddDefault(known, (history, symbol), out bool exists);
        if (!exists)
        {
            longer = _histories.Count;
            _histories.Add(new History { Shorter = history, Symbol = symbol });
        }

        return longer;
    }

    private int GramOf(Dictionary<(int, int), int> known, int history, int symbol, int shorter, int length)
    {
        ref int gram = ref CollectionsMarshal.GetValueRefOrAddDefault(known, (history, symbol), out bool exists);
        if (!exists)
        {
            gram = _grams.Count;
            _grams.Add(new Gram { History = history, Symbol = symbol, Shorter = shorter });
            _byOrder[length].Add(gram);
            if (shorter != None)
            {
                AddCount(shorter, 1);
            }
        }

        return gram;
    }

    /// <summary>Spare is the part of the total that discounts and pruning leave to the shorter history.</summary>
    private record struct History(int Shorter, int Symbol, int Total, double Spare);

    /// <summary>Count is the number of longer n-grams that end in this one, plus what pruning handed down.</summary>
    private record struct Gram(int History, int Symbol, int Shorter, int Count, int Occurrences);
}

/// <summary>A history, named by its oldest symbol, and the shorter history's weight for symbols it lacks.</summary>
internal sealed record ContextNode(int Symbol, double Backoff)
{
    public SortedList<int, double> Next { get; } = [];

    public SortedList<int, ContextNode> Longer { get; } = [];
}
