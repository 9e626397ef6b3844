using System.Runtime.InteropServices;
using Hark.Core.Ngrams;
using Hark.Core.Storage;

namespace Hark.Ngrams;

/// <summary>
/// Collects n-grams, an order at a time but otherwise in any sequence, and packs them. Pruning tools may drop a history
/// and keep its extensions; such a history is put back with the probability that backing off gives it.
/// </summary>
internal sealed class NgramPacker(string file)
{
    // A header that lies about its counts gets no more memory than this.
    private const int MostReserved = 4 << 20;

    private readonly List<Level> _levels = [];

    public void StartOrder(int expectedCount)
    {
        _levels.LastOrDefault()?.Close(file);
        _levels.Add(new Level(Math.Min(expectedCount, MostReserved)));
    }

    /// <summary>Adds an n-gram of the current order. Unigrams come in the order of their numbers.</summary>
    public void Add(ReadOnlySpan<int> words, double log10Probability, double log10Backoff, int line)
    {
        int history = words.Length > 1 ? words[0] : 0;
        for (int i = 1; i < words.Length - 1; i++)
        {
            history = _levels[i].FindOrImply(history, words[i]);
        }

        _levels[^1].Entries.Add(
            new Entry(history, Gram.Of(words[^1], CostOf(log10Probability)), line, CostOf(log10Backoff), false));
    }

    public NgramTable ToTable(string[] words)
    {
        _levels[^1].Close(file);
        int[]? moved = null;
        _levels.ForEach(level => moved = level.SortInImplied(moved));

        int count = 1 + _levels.Sum(level => level.Entries.Count), histories = count - _levels[^1].Entries.Count;
        var table = new NgramTable(
            words,
            Table<uint>.Allocate(count, out Span<uint> grams),
            Table<int>.Allocate(histories + 1, out Span<int> firsts),
            Table<int>.Allocate(histories, out Span<int> suffixes),
            Table<short>.Allocate(histories, out Span<short> backoffs));

        // An entry needs only lower orders to find its suffix, and those are complete by then.
        int at = 1, started = 0, lowerStart = 0;
        foreach (Level level in _levels)
        {
            int levelStart = at;
            foreach (Entry entry in level.Entries)
            {
                int history = lowerStart + entry.History, word = Gram.WordOf(entry.Gram);
                for (; started <= history; started++)
                {
                    firsts[started] = at;
                }

                grams[at] = entry.Gram;
                if (at < histories)
                {
                    int shorter = suffixes[history], cost = 0;
                    suffixes[at] = history == NgramTable.Root
                        ? NgramTable.Root
                        : table.Find(ref shorter, word, out cost);
                    backoffs[at] = entry.Backoff;
                    grams[at] = entry.IsImplied ? Gram.Of(word, backoffs[history] + cost) : entry.Gram;
                }

                at++;
            }

            firsts[started..(levelStart + 1)].Fill(at);
            (started, lowerStart) = (levelStart + 1, levelStart);
        }

        return table;
    }

    private static short CostOf(double log10) =>
        (short)Math.Clamp(Math.Round(-log10 * Math.Log(10) * Gram.PerNat), -short.MaxValue, short.MaxValue);

    /// <summary>History is an index into the order below.</summary>
    private record struct Entry(int History, uint Gram, int Line, short Backoff, bool IsImplied) : IComparable<Entry>
    {
        public readonly int CompareTo(Entry other) => History != other.History
            ? History - other.History
            : Core.Ngrams.Gram.WordOf(Gram) - Core.Ngrams.Gram.WordOf(other.Gram);
    }

    // The n-grams of one order: those that were listed, sorted once it is closed, and then those that were implied.
    private sealed class Level(int capacity)
    {
        private readonly Dictionary<(int History, int Word), int> _implied = [];

        public List<Entry> Entries { get; } = new(capacity);

        private Span<Entry> All => CollectionsMarshal.AsSpan(Entries);

        public void Close(string file)
        {
            Span<Entry> all = All;
            all.Sort();
            for (int i = 1; i < all.Length; i++)
            {
                if (all[i].CompareTo(all[i - 1]) == 0)
                {
                    (int one, int other) = (all[i].Line, all[i - 1].Line);
                    throw new HarkException(
                        file, $"this n-gram is also on line {Math.Min(one, other)}.", Math.Max(one, other));
                }
            }
        }

        public int FindOrImply(int history, int word)
        {
            var entry = new Entry(history, Gram.Of(word, 0), 0, 0, IsImplied: true);
            int index = All[..^_implied.Count].BinarySearch(entry);
            if (index < 0 && !_implied.TryGetValue((history, word), out index))
            {
                _implied[(history, word)] = index = Entries.Count;
                Entries.Add(entry);
            }

            return index;
        }

        // Given where the entries of the order below have moved, says where these have; null when none has.
        public int[]? SortInImplied(int[]? movedHistories)
        {
            if (movedHistories is null && _implied.Count == 0)
            {
                return null;
            }

            foreach (ref Entry entry in All)
            {
                entry.History = movedHistories?[entry.History] ?? entry.History;
            }

            int[] origins = [.. Enumerable.Range(0, Entries.Count)], moved = new int[Entries.Count];
            All.Sort(origins.AsSpan());
            for (int i = 0; i < origins.Length; i++)
            {
                moved[origins[i]] = i;
            }

            return moved;
        }
    }
}
