using System.Runtime.CompilerServices;
using Hark.Core.Ngrams;

namespace Hark.Core.Search;

/// <summary>
/// Makes a token pay in advance the least that its next word can cost after its history, so that the beam drops
/// unlikely words before their phones are spent. What was paid is refunded when the word is certain, so only pruning
/// can tell the difference. Never allocates. Not thread-safe.
/// </summary>
internal sealed class LookAhead
{
    private const int CacheBits = 15;

    private readonly NgramSearch _search;
    private readonly LookAheadTable _table;
    private readonly LabelRange[] _ranges;
    private readonly int _historyMask;
    private readonly Bound[] _cache = new Bound[1 << CacheBits];

    public LookAhead(NgramSearch search, LookAheadTable table, int historyMask)
    {
        (_search, _table, _ranges, _historyMask) = (search, table, table.Ranges, historyMask);
        _cache.AsSpan().Fill(new Bound(-1, default, 0, 0));
    }

    /// <summary>What a token in a node has paid in advance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Paid(int history, int node) => Find(history & _historyMask, _ranges[node]).Weighed;

    /// <summary>What a token pays for moving on without ending a word. It is never negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Change(int history, int node, int nextNode) =>
        _ranges[node] == _ranges[nextNode] ? 0 : Paid(history, nextNode) - Paid(history, node);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly Bound Find(int history, LabelRange range)
    {
        uint hash = ((uint)history * 0x85EBCA77) + ((uint)range.First * 0xC2B2AE3D) + ((uint)range.End * 0x9E3779B1);
        ref Bound bound = ref _cache[hash >> (32 - CacheBits)];
        if (bound.History != history || bound.Range != range)
        {
            bound = Compute(history, range);
        }

        return ref bound;
    }

    private Bound Compute(int history, LabelRange range)
    {
        int backedOff = history == NgramTable.Root
            ? Gram.MaxCost
            : _search.Table.Backoffs[history] + Find(_search.Table.Suffixes[history], range).Cost;

        // In a model that has no word for it, ending the sentence is free.
        bool mayEndFreely = _search.EndWord < 0 && range.End > _search.WordOfLabel.Length;
        int least = mayEndFreely ? 0 : Gram.LeastCost(_table.After(history, range), backedOff);
        least = Math.Clamp(least, short.MinValue, short.MaxValue);
        return new Bound(history, range, (short)least, (short)_search.Weigh(least));
    }

    private readonly record struct Bound(int History, LabelRange Range, short Cost, short Weighed);
}
