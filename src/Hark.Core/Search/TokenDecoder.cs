using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Hark.Core.Acoustics;
using Hark.Core.Diagnostics;
using Hark.Core.Numerics;

namespace Hark.Core.Search;

/// <summary>
/// Viterbi search by token passing. In each frame the tokens within the beam stay or move on, those that meet in a
/// node with the same history merge, and the survivors pay for the frame. Memory is fixed: when it runs short, the
/// beam narrows. Never allocates. Not thread-safe.
/// </summary>
internal sealed class TokenDecoder
{
    /// <summary>The longest utterance in which a path's cost cannot overflow.</summary>
    public const int FrameLimit = 30_000;

    private const int Nobody = -1, Unknown = -1, HistogramBins = 64;

    // A token enters a phone only if it could pay that phone's cost for this many frames and stay within the beam.
    private const int PhoneLookAhead = 16;

    private readonly int _maxTokens;
    private readonly Backpointers _backpointers;
    private readonly SkipCache _skips = new();
    private readonly int[] _states, _costs;

    // A hash table from a node to its tokens in the frame being built: the first in each bucket, and the next of each.
    private readonly int[] _buckets, _chain;
    private readonly Token[] _tokens, _survivors;
    private SearchGraph _graph = null!;
    private IWordHistory? _history;
    private LookAhead? _lookAhead;
    private int _count, _beam, _limit;

    /// <summary>Sizes the decoder.</summary>
    /// <param name="maxTokens">The most tokens that go on from a frame.</param>
    /// <param name="maxFrames">The longest utterance.</param>
    public TokenDecoder(int maxTokens, int maxFrames)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(maxFrames, FrameLimit);
        _maxTokens = maxTokens;
        int capacity = (3 * maxTokens) + 256;
        (_tokens, _survivors) = (Reserve.Array<Token>(capacity), Reserve.Array<Token>(capacity));
        (_states, _costs) = (Reserve.Array<int>(capacity), Reserve.Array<int>(capacity));
        _chain = Reserve.Array<int>(capacity);
        _buckets = new int[BitOperations.RoundUpToPowerOf2((uint)capacity)];
        _buckets.AsSpan().Fill(Nobody);
        _backpointers = new Backpointers((8 * capacity) + (4 * maxFrames));
    }

    /// <summary>Frames decoded since <see cref="Start"/>.</summary>
    public int Frames { get; private set; }

    public int TokenCount => _count;

    /// <summary>The best token's cost, whether or not its sentence is complete.</summary>
    public int BestCost { get; private set; }

    public void Start(SearchGraph graph, int beam, IWordHistory? history = null)
    {
        (_graph, _beam, _history, _lookAhead) = (graph, beam, history, history?.LookAhead);
        _backpointers.Clear();
        _tokens[0] = new Token { Node = 0, History = history?.Start ?? 0, Step = Backpointers.None };
        _tokens[0].Cost = _lookAhead?.Paid(_tokens[0].History, 0) ?? 0;
        (_count, Frames, BestCost) = (1, 0, _tokens[0].Cost);
    }

    /// <summary>Lets a sentence start at the next frame, after frames that have cost this much.</summary>
    public void Enter(int cost)
    {
        if (_count < _tokens.Length)
        {
            _tokens[_count++] = new Token { History = _history?.Start ?? 0, Cost = cost, Step = Backpointers.None };
            BestCost = Math.Min(BestCost, cost);
        }
    }

    /// <summary>Decodes the scorer's current frame.</summary>
    /// <param name="scorer">Gives each tied state's cost.</param>
    /// <param name="phoneCosts">A further cost for each phone, or empty.</param>
    /// <param name="startsPhones">False keeps each token inside its phone, which is most of the work saved.</param>
    public void Advance(IAcousticScorer scorer, ReadOnlySpan<int> phoneCosts = default, bool startsPhones = true)
    {
        using Probe.Scope timed = Probe.Time(Stage.Search);
        var ground = new Ground(_graph, startsPhones ? phoneCosts : []);
        Span<Token> survivors = Prune();
        _backpointers.Sweep(survivors);
        _skips.Clear();
        _count = 0;
        Stay(survivors, ground.Nodes);
        foreach (ref readonly Token token in survivors)
        {
            if (startsPhones)
            {
                Leave(token, token.Node, token.Cost, ground);
            }
            else
            {
                MoveWithinPhone(token, ground);
            }
        }

        PayForFrame(scorer, phoneCosts, ground.Nodes);
        Probe.Listener?.Decoded(Frames, _count);
        Frames++;
    }

    /// <summary>
    /// Finds the cheapest complete sentences with different histories, best first, and says how many.
    /// </summary>
    public int FindEnds(Span<PathEnd> ends)
    {
        int found = 0;
        var ground = new Ground(_graph, []);
        foreach (Token token in _tokens.AsSpan(0, _count))
        {
            foreach (Arc arc in ground.Arcs[ground.Nodes[token.Node].FirstArc..ground.Nodes[token.Node + 1].FirstArc])
            {
                if (arc.Label == Arc.Within
                    && ground.Nodes[arc.Target] is { IsJunction: true, Cost: not Cost.Never } target)
                {
                    int cost = token.Cost + arc.Cost + target.Cost + (_history?.EndCost(token.History) ?? 0)
                        - (_lookAhead?.Paid(token.History, token.Node) ?? 0);
                    found = Rank(
                        new PathEnd(cost, token.Step, token.History, target.State == SearchNode.Junction), ends, found);
                }
            }
        }

        return found;
    }

    /// <summary>The best path so far, complete or not.</summary>
    public PathEnd BestSoFar()
    {
        foreach (Token token in _tokens.AsSpan(0, _count))
        {
            if (token.Cost == BestCost)
            {
                return new PathEnd(token.Cost, token.Step, token.History, CanGoOn: true);
            }
        }

        return new PathEnd(0, Backpointers.None, 0, CanGoOn: true);
    }

    /// <summary>Whether a path is in a pause or a noise.</summary>
    public bool IsInFiller(PathEnd end) =>
        end.Step == Backpointers.None || _graph.Arcs[_backpointers[end.Step].Arc].Label == Arc.Filler;

    public void Trace(PathEnd end, DecodedPath path) => path.Trace(end, Frames, _backpointers, _graph, _history);

    // Moves the tokens within the beam to the other buffer.
    private Span<Token> Prune()
    {
        _limit = BestCost + (_count > _maxTokens ? NarrowedBeam() : _beam);
        Token[] kept = _survivors;
        int count = 0, limit = _limit;
        foreach (ref readonly Token token in _tokens.AsSpan(0, _count))
        {
            // No branch: which tokens survive is too irregular to predict.
            kept[count] = token;
            count += token.Cost <= limit ? 1 : 0;
        }

        return kept.AsSpan(0, count);
    }

    private int NarrowedBeam()
    {
        Span<int> histogram = stackalloc int[HistogramBins + 1];
        int binWidth = (_beam / HistogramBins) + 1;
        foreach (ref readonly Token token in _tokens.AsSpan(0, _count))
        {
            histogram[Math.Min((token.Cost - BestCost) / binWidth, HistogramBins)]++;
        }

        int bins = 1;
        for (int total = histogram[0]; bins < HistogramBins && total + histogram[bins] <= _maxTokens; bins++)
        {
            total += histogram[bins];
        }

        return Math.Min(_beam, (bins * binWidth) - 1);
    }

    private void Stay(ReadOnlySpan<Token> survivors, ReadOnlySpan<SearchNode> nodes)
    {
        foreach (ref readonly Token token in survivors)
        {
            ref readonly SearchNode node = ref nodes[token.Node];
            if (!node.IsJunction && node.Cost != Cost.Never)
            {
                ref Token stayed = ref _tokens[Append(token.Node)];
                stayed = token;
                stayed.Cost += node.Cost;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveWithinPhone(in Token token, in Ground ground)
    {
        ReadOnlySpan<SearchNode> nodes = ground.Nodes;
        for (int i = nodes[token.Node].FirstArc, end = nodes[token.Node + 1].FirstArc; i < end; i++)
        {
            ref readonly Arc arc = ref ground.Arcs[i];
            int cost = token.Cost + arc.Cost;
            if (arc.Label == Arc.Within && cost <= _limit && !nodes[arc.Target].IsJunction
                && Claim(arc.Target, token.History, cost) is >= 0 and int slot)
            {
                _tokens[slot] = token with { Node = arc.Target, Cost = cost };
            }
        }
    }

    private void Leave(in Token token, int node, int costSoFar, in Ground ground)
    {
        ReadOnlySpan<SearchNode> nodes = ground.Nodes;
        int history = token.History, refund = Unknown;
        for (int i = nodes[node].FirstArc, end = nodes[node + 1].FirstArc; i < end; i++)
        {
            ref readonly Arc arc = ref ground.Arcs[i];
            int cost = costSoFar + arc.Cost;
            if (cost > _limit)
            {
                break;
            }

            if (arc.Label != Arc.Within)
            {
                int limit = _limit - ground.Foreseen(arc.Target);
                if (cost <= limit)
                {
                    refund = refund == Unknown ? _lookAhead?.Paid(history, node) ?? 0 : refund;
                    StartPhone(token, arc, i, cost - refund, limit);
                }
            }
            else if (nodes[arc.Target].IsJunction)
            {
                if (!nodes[node].IsJunction || _skips.IsBestYet(arc.Target, history, cost))
                {
                    Leave(token, arc.Target, cost + (_lookAhead?.Change(history, node, arc.Target) ?? 0), ground);
                }
            }
            else if (Claim(arc.Target, history, cost) is >= 0 and int slot)
            {
                _tokens[slot] = token with { Node = arc.Target, Cost = cost };
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartPhone(in Token token, in Arc arc, int arcIndex, int cost, int limit)
    {
        int history = token.History;
        if (_history is not null && arc.Label >= 0 && arc.Label < _graph.FirstAside)
        {
            history = _history.Follow(history, arc.Label, out int wordCost);
            cost += wordCost;
        }

        cost += cost <= limit ? _lookAhead?.Paid(history, arc.Target) ?? 0 : 0;
        if (cost <= limit && !_backpointers.IsFull && Claim(arc.Target, history, cost) is >= 0 and int slot)
        {
            int step = _backpointers.Add(new Backpointer(arcIndex, Frames, cost - arc.Cost, token.Step));
            _tokens[slot] = new Token { Node = arc.Target, History = history, Cost = cost, Step = step };
        }
    }

    // The slot for a token that arrives in a node, or Nobody when it loses to those already there.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Claim(int node, int history, int cost)
    {
        int others = 0, worst = Nobody;
        for (int slot = _buckets[node & (_buckets.Length - 1)]; slot != Nobody; slot = _chain[slot])
        {
            ref readonly Token there = ref _tokens[slot];
            if (there.Node == node)
            {
                if (there.History == history)
                {
                    return cost < there.Cost ? slot : Nobody;
                }

                others++;
                worst = worst == Nobody || there.Cost > _tokens[worst].Cost ? slot : worst;
            }
        }

        if (others > 0 && others >= _history!.PerNode)
        {
            return cost < _tokens[worst].Cost ? worst : Nobody;
        }

        // As the buffer fills, only ever better tokens are let in, so that the last to come are not simply lost.
        int free = _tokens.Length - _count;
        return free >= _maxTokens || (free > 0 && cost - BestCost <= (long)(_limit - BestCost) * free / _maxTokens)
            ? Append(node)
            : Nobody;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Append(int node)
    {
        ref int bucket = ref _buckets[node & (_buckets.Length - 1)];
        _chain[_count] = bucket;
        bucket = _count;
        return _count++;
    }

    private void PayForFrame(IAcousticScorer scorer, ReadOnlySpan<int> phoneCosts, ReadOnlySpan<SearchNode> nodes)
    {
        Span<Token> tokens = _tokens.AsSpan(0, _count);
        Span<int> states = _states.AsSpan(0, tokens.Length), costs = _costs.AsSpan(0, tokens.Length);
        for (int i = 0; i < tokens.Length; i++)
        {
            ref Token token = ref tokens[i];
            ref readonly SearchNode node = ref nodes[token.Node];
            states[i] = node.State;
            token.Cost += phoneCosts.IsEmpty ? 0 : phoneCosts[node.Phone];
            _buckets[token.Node & (_buckets.Length - 1)] = Nobody;
        }

        scorer.Score(states, costs);
        int best = tokens.IsEmpty ? BestCost : int.MaxValue;
        for (int i = 0; i < tokens.Length; i++)
        {
            best = Math.Min(best, tokens[i].Cost += costs[i]);
        }

        BestCost = best;
    }

    // Inserts an end into a sorted list that holds each history once.
    private static int Rank(PathEnd end, Span<PathEnd> ends, int count)
    {
        int slot = 0;
        while (slot < count && ends[slot].History != end.History)
        {
            slot++;
        }

        slot = Math.Min(slot, ends.Length - 1);
        if (slot < count && ends[slot].Cost <= end.Cost)
        {
            return count;
        }

        count = Math.Max(count, slot + 1);
        for (; slot > 0 && ends[slot - 1].Cost > end.Cost; slot--)
        {
            ends[slot] = ends[slot - 1];
        }

        ends[slot] = end;
        return count;
    }

    // What tokens move over in one frame.
    private readonly ref struct Ground(SearchGraph graph, ReadOnlySpan<int> phoneCosts)
    {
        public readonly ReadOnlySpan<SearchNode> Nodes = graph.Nodes.Span;
        public readonly ReadOnlySpan<Arc> Arcs = graph.Arcs.Span;
        private readonly ReadOnlySpan<int> _phoneCosts = phoneCosts;
        private readonly int _least = phoneCosts.IsEmpty ? 0 : TensorPrimitives.Min(phoneCosts);

        // How far a token that starts this node's phone will fall behind, if the sound stays as it is.
        public int Foreseen(int node) =>
            _phoneCosts.IsEmpty ? 0 : PhoneLookAhead * (_phoneCosts[Nodes[node].Phone] - _least);
    }
}
