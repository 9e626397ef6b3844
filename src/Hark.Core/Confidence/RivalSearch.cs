using System.Numerics.Tensors;
using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Core.Search;

namespace Hark.Core.Confidence;

/// <summary>
/// How many nats better than a word something else fits its place. Negative when the word fits better.
/// </summary>
/// <param name="Word">The best other word of the lexicon.</param>
/// <param name="Phones">The best free run of phones.</param>
internal readonly record struct RivalLeads(float Word, float Phones);

/// <summary>
/// Compares a word with what else could have been said in its place, on the speech network's phone costs. Each may
/// move its edges into the phones or the pauses beside it, so "unlock" is a rival of "lock". Never allocates.
/// </summary>
internal sealed class RivalSearch(RivalLexicon lexicon, Utterance utterance, int silence, int stepFrames)
{
    private const int Far = short.MaxValue, MaxTokens = 1024, PauseFrames = 24;
    private const int PhonePenalty = 2 * Cost.PerNat;

    // The network rules out few phones by more than 8 nats, so a wider beam would prune next to nothing.
    private const int Beam = 13 * Cost.PerNat / 2;

    // Other people's talk beside the word costs no more than this above its best phone.
    private const int TalkCost = 2 * Cost.PerNat;

    private readonly (int Node, int Cost)[] _tokens = new (int, int)[MaxTokens], _next = new (int, int)[MaxTokens];

    // For each node, its token's place among the next, counted from 1; zero for none.
    private readonly ushort[] _places = new ushort[lexicon.Phones.Length];
    private readonly int[] _own = new int[SearchGraphBuilder.MaxWordPhones];
    private readonly int[] _run = new int[utterance.PhoneCosts(0).Length];
    private int _count, _nextCount;

    /// <summary>Measures a run of a path's phones.</summary>
    public RivalLeads Measure(ReadOnlySpan<PhoneSpan> path, Range word)
    {
        ReadOnlySpan<PhoneSpan> phones = path[word];
        phones = phones[..Math.Min(phones.Length, _own.Length)];
        PhoneSpan before = path[..word.Start] is [.., { Label: not Arc.Filler } last]
            ? last
            : new(silence, Arc.Filler, Math.Max(phones[0].Start - PauseFrames, 0), 0, 0);
        PhoneSpan after = path[word.End..] is [{ Label: not Arc.Filler } next, ..]
            ? next
            : new(silence, Arc.Filler, 0, Math.Min(phones[^1].End + PauseFrames, utterance.Count), 0);
        int ownNode = lexicon.NodeOf(phones);

        // The cost so far of the left context, and of each kind of path once it has gone on to the right context.
        int left = 0, own = Far, rival = Far, run = Far, ownEnd = Far, rivalEnd = Far, runEnd = Far;
        _own.AsSpan(0, phones.Length).Fill(Far);
        _run.AsSpan().Fill(Far);
        _count = 0;
        for (int frame = before.Start; frame < after.End; frame += stepFrames)
        {
            ReadOnlySpan<byte> costs = utterance.PhoneCosts(frame);
            int right = ContextCost(after, costs);
            (own, rival, run) =
                (Math.Min(own, ownEnd) + right, Math.Min(rival, rivalEnd) + right, Math.Min(run, runEnd) + right);
            ownEnd = AdvanceOwn(phones, left, costs);
            rivalEnd = AdvanceRivals(ownNode, left, costs);
            runEnd = AdvanceRun(Math.Min(left, runEnd), costs);
            left += ContextCost(before, costs);
        }

        own = Math.Min(own, ownEnd);
        return new RivalLeads(
            Cost.ToNats(own - Math.Min(rival, rivalEnd)),
            Cost.ToNats(own + (PhonePenalty * phones.Length) - Math.Min(Math.Min(run, runEnd), left)));
    }

    private int ContextCost(PhoneSpan context, ReadOnlySpan<byte> costs) => Math.Min(
        costs[silence], context.Label == Arc.Filler ? TensorPrimitives.Min(costs) + TalkCost : costs[context.Phone]);

    private int AdvanceOwn(ReadOnlySpan<PhoneSpan> phones, int entry, ReadOnlySpan<byte> costs)
    {
        for (int i = phones.Length - 1; i >= 0; i--)
        {
            _own[i] = Math.Min(_own[i], i > 0 ? _own[i - 1] : entry) + costs[phones[i].Phone];
        }

        return _own[phones.Length - 1];
    }

    private int AdvanceRun(int entry, ReadOnlySpan<byte> costs)
    {
        int best = int.MaxValue;
        for (int phone = 0; phone < _run.Length; phone++)
        {
            best = Math.Min(best, _run[phone] = Math.Min(_run[phone], entry + PhonePenalty) + costs[phone]);
        }

        return best;
    }

    private int AdvanceRivals(int ownNode, int entry, ReadOnlySpan<byte> costs)
    {
        ReadOnlySpan<byte> phones = lexicon.Phones.Span, wordCosts = lexicon.WordCosts.Span;
        ReadOnlySpan<ushort> firsts = lexicon.FirstChildren.Span;
        int limit = entry, end = Far;
        foreach ((_, int cost) in _tokens.AsSpan(0, _count))
        {
            limit = Math.Min(limit, cost);
        }

        (limit, _nextCount) = (limit + TensorPrimitives.Min(costs) + Beam, 0);
        for (int i = -1; i < _count; i++)
        {
            (int node, int cost) = i < 0 ? (0, entry) : _tokens[i];
            if (i >= 0 && cost + costs[phones[node]] <= limit)
            {
                Offer(node, cost + costs[phones[node]]);
            }

            for (int child = firsts[node]; child < firsts[node + 1]; child++)
            {
                if (cost + costs[phones[child]] <= limit)
                {
                    Offer(child, cost + costs[phones[child]]);
                }
            }
        }

        foreach ((int node, int cost) in _next.AsSpan(0, _count = _nextCount))
        {
            _places[node] = 0;
            end = wordCosts[node] == RivalLexicon.NoWord || node == ownNode ? end
                : Math.Min(end, cost + wordCosts[node]);
        }

        _next.AsSpan(0, _count).CopyTo(_tokens);
        return end;
    }

    private void Offer(int node, int cost)
    {
        if (_places[node] > 0)
        {
            ref int known = ref _next[_places[node] - 1].Cost;
            known = Math.Min(known, cost);
        }
        else if (_nextCount < MaxTokens)
        {
            _next[_nextCount++] = (node, cost);
            _places[node] = (ushort)_nextCount;
        }
    }
}
