using Hark.Core.Numerics;

namespace Hark.Nano;

/// <summary>
/// Viterbi search by token passing. It visits tokens and arcs in the order of the core's decoder, so that even ties
/// fall the same way. There is room for a token in every node.
/// </summary>
internal sealed class TokenPasser
{
    public const int MaxNodes = 2000, MaxArcs = 10_000;

    /// <summary>
    /// As a node's state, a junction between words. As its cost, no way to stay there or to end there.
    /// </summary>
    public const int Junction = -1, Never = -1;

    /// <summary>
    /// The core's labels for an arc inside a unit, into one before a word's last, and into unreported speech.
    /// </summary>
    public const int Within = -1, Phone = -2, Garbage = -4;

    // What pruning, staying and paying for a frame take, and what trying an arc takes, in multiply-adds' worth of work.
    private const int TokenOperations = 6, ArcOperations = 3;

    private readonly short[] _bundle;
    private readonly StateScorer _scorer;
    private readonly int _states, _stayCosts, _firstArcs, _arcs;

    // The tokens of this frame, with the label of the arc that each has just taken, and the survivors of the last.
    private readonly short[] _nodes, _steps, _labels, _oldNodes, _oldSteps;
    private readonly int[] _costs, _oldCosts;

    // For each node, one more than the index of its token, or zero.
    private readonly short[] _slots;
    private int _beam, _limit, _entered;

    /// <summary>
    /// Reads the numbers of nodes, arcs and steps; each node's state; its cost of staying or of ending;
    /// its first arc, and the end of the last; then each arc's target, cost and label. Node 0 is the start.
    /// </summary>
    public TokenPasser(BundleReader reader, StateScorer scorer, int words)
    {
        _bundle = reader.Words;
        _scorer = scorer;
        int nodes = reader.Next(1, MaxNodes), arcs = reader.Next(0, MaxArcs);
        Trail = new BackpointerStore(reader.Next(1, short.MaxValue));
        _states = reader.Table(nodes, Junction, scorer.States - 1);
        _stayCosts = reader.Table(nodes, Never, Cost.Max);
        _firstArcs = reader.Table(nodes + 1, 0, arcs);
        _arcs = reader.Table(3 * arcs);
        for (int node = 0; node < nodes; node++)
        {
            CheckArcs(node, nodes, words);
        }

        _nodes = new short[nodes];
        _steps = new short[nodes];
        _labels = new short[nodes];
        _costs = new int[nodes];
        _oldNodes = new short[nodes];
        _oldSteps = new short[nodes];
        _oldCosts = new int[nodes];
        _slots = new short[nodes];
        MostOperations = (nodes * TokenOperations) + (arcs * ArcOperations);
    }

    public BackpointerStore Trail { get; }

    public int Frames { get; private set; }

    public int TokenCount { get; private set; }

    /// <summary>The best token's cost, whether or not its sentence is complete.</summary>
    public int BestCost { get; private set; }

    /// <summary>The cost of the sentence that <see cref="FindEnd"/> found.</summary>
    public int EndCost { get; private set; }

    /// <summary>Its last step in the backpointers.</summary>
    public int EndStep { get; private set; }

    /// <summary>The work of a frame that visits every node and arc.</summary>
    public int MostOperations { get; }

    /// <summary>The work done since this was last set.</summary>
    public int Operations { get; set; }

    public void Start(int beam)
    {
        _beam = beam;
        Trail.Clear();
        _nodes[0] = 0;
        _steps[0] = BackpointerStore.None;
        _costs[0] = BestCost = Frames = 0;
        TokenCount = 1;
    }

    /// <summary>Decodes one frame, with the scorer's current features.</summary>
    public void Advance()
    {
        int survivors = PruneAndStay();
        _entered = 0;
        for (int i = 0; i < survivors; i++)
        {
            Leave(_oldNodes[i], _oldCosts[i], _oldSteps[i]);
        }

        if (Trail.Free < _entered)
        {
            Operations += Trail.Sweep(_steps, TokenCount);
        }

        Operations += TokenCount * TokenOperations;
        PayForFrame();
        Frames++;
    }

    /// <summary>Finds the cheapest complete sentence; false when there is none.</summary>
    public bool FindEnd()
    {
        EndCost = int.MaxValue;
        for (int i = 0; i < TokenCount; i++)
        {
            for (int arc = FirstArc(_nodes[i]), end = FirstArc(_nodes[i] + 1); arc < end; arc += 3)
            {
                int target = _bundle[arc], ending = _bundle[_stayCosts + target];
                int cost = _costs[i] + _bundle[arc + 1] + ending;
                if (IsJunction(target) && ending != Never && cost < EndCost)
                {
                    EndCost = cost;
                    EndStep = _steps[i];
                }
            }
        }

        return EndCost != int.MaxValue;
    }

    private int FirstArc(int node) => _arcs + (3 * _bundle[_firstArcs + node]);

    private bool IsJunction(int node) => _bundle[_states + node] == Junction;

    private void CheckArcs(int node, int nodes, int words)
    {
        BundleReader.Require(FirstArc(node) <= FirstArc(node + 1), "its arcs are out of order");
        for (int arc = FirstArc(node); arc < FirstArc(node + 1); arc += 3)
        {
            int target = _bundle[arc], label = _bundle[arc + 2];
            BundleReader.Require(
                target >= 0 && target < nodes && label >= Garbage && label < words
                    && (!IsJunction(target) || (label == Within && !IsJunction(node))),
                "an arc is not valid");
        }
    }

    // Copies the tokens within the beam aside, and starts the new frame with those of them that can stay.
    private int PruneAndStay()
    {
        Array.Clear(_slots, 0, _slots.Length);
        int limit = _limit = BestCost + _beam, survivors = 0, stayed = 0;
        for (int i = 0, count = TokenCount; i < count; i++)
        {
            int cost = _costs[i];
            if (cost > limit)
            {
                continue;
            }

            short node = _oldNodes[survivors] = _nodes[i], step = _oldSteps[survivors] = _steps[i];
            _oldCosts[survivors++] = cost;
            int stay = _bundle[_stayCosts + node];
            if (stay != Never && _bundle[_states + node] != Junction)
            {
                _nodes[stayed] = node;
                _steps[stayed] = step;
                _labels[stayed] = Within;
                _costs[stayed++] = cost + stay;
                _slots[node] = (short)stayed;
            }
        }

        TokenCount = stayed;
        return survivors;
    }

    private void Leave(int node, int costSoFar, short step)
    {
        short[] bundle = _bundle;
        int first = bundle[_firstArcs + node], end = bundle[_firstArcs + node + 1], index = first;
        for (int arc = _arcs + (3 * first); index < end; index++, arc += 3)
        {
            int cost = costSoFar + bundle[arc + 1];
            if (cost > _limit)
            {
                break;
            }

            short target = bundle[arc];
            if (bundle[_states + target] == Junction)
            {
                Leave(target, cost, step);
                continue;
            }

            int slot = _slots[target] - 1;
            if (slot < 0)
            {
                slot = TokenCount++;
                _slots[target] = (short)(slot + 1);
                _nodes[slot] = target;
            }
            else if (cost >= _costs[slot])
            {
                continue;
            }

            _costs[slot] = cost;
            _steps[slot] = step;
            _entered += (_labels[slot] = bundle[arc + 2]) == Within ? 0 : 1;
        }

        Operations += (index - first) * ArcOperations;
    }

    // Only now, when it is known which tokens won their nodes, do those that entered a unit get a step.
    private void PayForFrame()
    {
        int best = int.MaxValue, kept = 0;
        for (int i = 0, count = TokenCount; i < count; i++)
        {
            int cost = _costs[i], step = _steps[i];
            if (_labels[i] != Within)
            {
                if (Trail.Free == 0)
                {
                    continue;
                }

                step = Trail.Add(_labels[i], Frames, cost, step);
            }

            short node = _nodes[kept] = _nodes[i];
            _steps[kept] = (short)step;
            _costs[kept++] = cost += _scorer.Score(_bundle[_states + node]);
            best = cost < best ? cost : best;
        }

        TokenCount = kept;
        BestCost = kept == 0 ? BestCost : best;
    }
}
