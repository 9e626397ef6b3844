using System.Numerics;
using Hark.Core.Ngrams;

namespace Hark.Core.Search;

/// <summary>
/// Charges each word its n-gram cost, and lets tokens merge once the model cannot tell their pasts apart. Never
/// allocates. Not thread-safe.
/// </summary>
internal sealed class NgramHistory : IWordHistory
{
    private const int CacheBits = 13;

    // A token ends the same word frame after frame, so most questions have been answered before.
    private readonly Answer[] _cache = new Answer[1 << CacheBits];
    private readonly SentenceHistory? _sentences;
    private readonly int _mask;

    /// <summary>Makes the caches.</summary>
    /// <param name="search">The model and the tree.</param>
    /// <param name="sentences">Keeps runners-up apart too, in the bits that the model's histories leave free.</param>
    public NgramHistory(NgramSearch search, SentenceHistory? sentences = null)
    {
        (Search, _sentences) = (search, sentences);
        _mask = (int)BitOperations.RoundUpToPowerOf2((uint)search.Table.HistoryCount) - 1;
        _cache.AsSpan().Fill(new Answer(-1, 0, 0, 0));
        LookAhead = search.LookAhead is null ? null : new LookAhead(search, search.LookAhead, _mask);
        Start = search.StartWord < 0 ? NgramTable.Root : search.Table.Follow(NgramTable.Root, search.StartWord, out _);
        PerNode = search.HistoriesPerNode + (sentences?.PerNode ?? 0);
    }

    public NgramSearch Search { get; }

    public int Start { get; }

    public int PerNode { get; }

    public LookAhead? LookAhead { get; }

    public int Follow(int history, int word, out int cost)
    {
        int before = history & _mask;
        word = Search.WordOfLabel[word];
        ref Answer answer = ref _cache[(((uint)before * 0x85EBCA77) + (uint)word) * 0x9E3779B1 >> (32 - CacheBits)];
        if (answer.History != before || answer.Word != word)
        {
            int next = Search.Table.Follow(before, word, out cost);
            answer = new Answer(before, word, next, Search.Weigh(cost));
        }

        cost = answer.Cost;
        return _sentences is null ? answer.Next : answer.Next | (_sentences.Follow(history, word, out _) & ~_mask);
    }

    public int EndCost(int history)
    {
        int cost = 0;
        if (Search.EndWord >= 0)
        {
            Search.Table.Follow(history & _mask, Search.EndWord, out cost);
        }

        return Search.Weigh(cost);
    }

    private readonly record struct Answer(int History, int Word, int Next, int Cost);
}
