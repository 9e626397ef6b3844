using Hark.Core.Storage;

namespace Hark.Core.Ngrams;

// The section "NGRM": a back-off n-gram model as a tree. Entry 0 is the empty history, then come the V unigrams, the
// bigrams and so on, each order sorted by history and word. The H entries below the highest order are histories.
//
//   texts[V]        words
//   table u32[G]    each entry's last word and its cost, as a Gram
//   table i32[H+1]  where the entries that extend each history start
//   table i32[H]    each history's longest proper suffix that is an entry
//   table i16[H]    the cost of backing off to that suffix
//
// Costs are in 1/128 nat. Invariant: every word has a unigram, a history's extensions are in ascending order of word,
// and a suffix is of a lower order, so that backing off ends at the root within MaxOrder steps.

/// <summary>A quantized back-off language model, read in place. Immutable.</summary>
internal sealed record NgramTable(
    string[] Words, Table<uint> Grams, Table<int> FirstGrams, Table<int> Suffixes, Table<short> Backoffs)
{
    public const string Tag = "NGRM";
    public const int Root = 0, MaxOrder = 6, MaxGrams = 100_000_000;

    public int HistoryCount => Suffixes.Length;

    public static NgramTable Read(SectionReader section)
    {
        var table = new NgramTable(
            section.Texts(), section.Table<uint>(), section.Table<int>(), section.Table<int>(), section.Table<short>());
        section.Require(table.HasValidShape() && table.HasValidOrders(), "the n-grams do not form a tree");
        return table;
    }

    public ReadOnlyMemory<byte> Write() => new SectionWriter()
        .Texts(Words).Table(Grams.Span).Table(FirstGrams.Span).Table(Suffixes.Span).Table(Backoffs.Span).Bytes;

    /// <summary>The number of unigrams, bigrams and so on.</summary>
    public List<int> CountByOrder()
    {
        var counts = new List<int>();
        for (int start = Root; start < HistoryCount; start = FirstGrams[start])
        {
            counts.Add(FirstGrams[Math.Min(FirstGrams[start], HistoryCount)] - FirstGrams[start]);
        }

        return counts;
    }

    /// <summary>The grams that are listed after a history.</summary>
    public ReadOnlySpan<uint> After(int history) => Grams.Span[FirstGrams[history]..FirstGrams[history + 1]];

    /// <summary>The history after a word: no longer than later words can tell, so that more paths meet in it.</summary>
    public int Follow(int history, int word, out int cost)
    {
        int next = Find(ref history, word, out cost);
        while (next >= HistoryCount && history != Root)
        {
            history = Suffixes[history];
            next = Find(ref history, word, out _);
        }

        next = next < HistoryCount ? next : Root;
        while (next != Root && Backoffs[next] == 0 && After(next).IsEmpty)
        {
            next = Suffixes[next];
        }

        return next;
    }

    /// <summary>Shortens the history until the word is listed after it, and gives that entry.</summary>
    public int Find(ref int history, int word, out int cost)
    {
        for (cost = 0; ; cost += Backoffs[history], history = Suffixes[history])
        {
            ReadOnlySpan<uint> grams = After(history);
            int index = history == Root ? word : Gram.CountBefore(grams, word);
            if (index < grams.Length && Gram.WordOf(grams[index]) == word)
            {
                cost += Gram.CostOf(grams[index]);
                return FirstGrams[history] + index;
            }
        }
    }

    private bool HasValidShape() =>
        HistoryCount > 0 && Backoffs.Length == HistoryCount && FirstGrams.Length == HistoryCount + 1
        && Grams.Length <= MaxGrams + 1 && FirstGrams[0] == 1 && FirstGrams[1] == 1 + Words.Length
        && FirstGrams[HistoryCount] == Grams.Length;

    private bool HasValidOrders()
    {
        ReadOnlySpan<int> firsts = FirstGrams.Span, suffixes = Suffixes.Span;
        for (int history = 0, order = 0, start = 0, end = 1; history < suffixes.Length; history++)
        {
            if (history == end)
            {
                (order, start, end) = (order + 1, end, firsts[end]);
            }

            if (order >= MaxOrder || end <= history || (history != Root && (uint)suffixes[history] >= start)
                || firsts[history + 1] < firsts[history] || firsts[history + 1] > Grams.Length
                || !Ascend(After(history)))
            {
                return false;
            }
        }

        return true;
    }

    private bool Ascend(ReadOnlySpan<uint> grams)
    {
        int previous = -1;
        foreach (uint gram in grams)
        {
            if (Gram.WordOf(gram) <= previous)
            {
                return false;
            }

            previous = Gram.WordOf(gram);
        }

        return previous < Words.Length;
    }
}
