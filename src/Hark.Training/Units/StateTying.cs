using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.Training.Corpora;
using Hark.Training.Estimation;

namespace Hark.Training.Units;

/// <summary>When the trees stop growing.</summary>
/// <param name="MaxStates">The most tied states in the model.</param>
/// <param name="LeastFrames">The fewest frames of a tied state.</param>
/// <param name="LeastGain">The least gain in log-likelihood for which a state is split.</param>
internal sealed record TyingLimits(int MaxStates, double LeastFrames, double LeastGain);

/// <summary>
/// Gives units their contexts. It gathers each slot's frames by context, then always splits the tied state, in
/// whichever tree, that one question makes the most likelier.
/// </summary>
internal sealed class StateTying(Inventory units, float[] floor)
{
    private readonly ContextClasses _classes = ContextClasses.Of(units);
    private readonly OrderedDictionary<Context, Moments>[] _seen =
        Arrays.Of(units.SlotCount, _ => new OrderedDictionary<Context, Moments>());

    /// <summary>Takes a recording's best path through a set with no contexts.</summary>
    public void Add(Recording recording, Passage path)
    {
        PhoneSpan[] phones = path.Phones;
        for (int i = 0; i < phones.Length; i++)
        {
            bool first = i == 0 || phones[i - 1].Label != Arc.Phone;
            Context context = !phones[i].IsInWord ? default : new(
                i == 0 ? PhoneSet.Pause : _classes.AsLeft[phones[i - 1].Phone],
                i + 1 == phones.Length ? PhoneSet.Pause : _classes.AsRight[phones[i + 1].Phone],
                (first ? WordPosition.First : 0) | (phones[i].Label >= 0 ? WordPosition.Last : 0));
            for (int frame = phones[i].Start; frame < phones[i].End; frame++)
            {
                OrderedDictionary<Context, Moments> contexts = _seen[path.Visits[^(frame + 1)].State];
                if (!contexts.TryGetValue(context, out Moments? frames))
                {
                    contexts[context] = frames = new Moments(floor.Length);
                }

                frames.Add(recording[frame]);
            }
        }
    }

    /// <summary>The tied set, and the frames of each of its states.</summary>
    public (HmmSet Set, List<Moments> Frames) Grow(TyingLimits limits, Workers workers)
    {
        Moments[] slots = Array.ConvertAll(_seen, contexts => Moments.Pool(contexts.Values, floor.Length));
        Question[] questions = Questions.From(units, _classes, slots, floor);
        Node[] roots = workers.Map(units.SlotCount, slot =>
            Split([.. _seen[slot]], Array.FindAll(questions, question => MayAsk(slot, question.Part)), limits, 0));

        // Each tree was grown as far as it could go. Now the best splits of all are kept.
        var offered = new PriorityQueue<Node, double>(roots.Select(root => (root, -root.Gain)));
        var kept = new HashSet<Node>(ReferenceEqualityComparer.Instance);
        while (roots.Length + kept.Count < limits.MaxStates && offered.Dequeue() is { Yes: { } yes, No: { } no } best)
        {
            kept.Add(best);
            offered.EnqueueRange([(yes, -yes.Gain), (no, -no.Gain)]);
        }

        var frames = new List<Moments>();
        return (new HmmSet(units, _classes, Array.ConvertAll(roots, Finish)), frames);

        StateTree Finish(Node node)
        {
            if (kept.Contains(node))
            {
                return new StateTree.Fork(node.Question!, Finish(node.Yes!), Finish(node.No!));
            }

            frames.Add(node.Frames);
            return new StateTree.Leaf(frames.Count - 1);
        }
    }

    // Within a syllable, only the first phone hears the left neighbour and only the last the right.
    private bool MayAsk(int slot, ContextPart part) => part switch
    {
        ContextPart.Left => units.PlaceOf(slot) < UnitShape.PhoneStates,
        ContextPart.Right => units.PlaceOf(slot) >= units.Units[units.UnitOfSlot[slot]].States - UnitShape.PhoneStates,
        _ => true,
    };

    private Node Split(KeyValuePair<Context, Moments>[] contexts, Question[] questions, TyingLimits limits, int depth)
    {
        var all = Moments.Pool(contexts.Select(context => context.Value), floor.Length);
        if (all.Count < 2 * limits.LeastFrames || depth == StateTree.MaxDepth)
        {
            return new Node(all);
        }

        (Question? best, double bestGain, double before) = (null, limits.LeastGain, all.LogLikelihood(floor));
        foreach (IGrouping<ContextPart, Question> alike in questions.GroupBy(question => question.Part))
        {
            (Context Context, Moments Frames)[] values = [.. contexts.GroupBy(context => context.Key[alike.Key])
                .Select(
                    group => (group.First().Key, Moments.Pool(group.Select(context => context.Value), floor.Length)))];
            foreach (Question question in alike)
            {
                Moments yes = new(floor.Length), no = new(floor.Length);
                foreach ((Context context, Moments frames) in values)
                {
                    (question.Ask(context) ? yes : no).Add(frames);
                }

                double gain = Math.Min(yes.Count, no.Count) < limits.LeastFrames
                    ? 0
                    : yes.LogLikelihood(floor) + no.LogLikelihood(floor) - before;
                (best, bestGain) = gain > bestGain ? (question, gain) : (best, bestGain);
            }
        }

        Node Side(bool answer) =>
            Split(Array.FindAll(contexts, context => best.Ask(context.Key) == answer), questions, limits, depth + 1);
        return best is null ? new Node(all) : new Node(all, best, bestGain, Side(true), Side(false));
    }

    private sealed record Node(
        Moments Frames, Question? Question = null, double Gain = 0, Node? Yes = null, Node? No = null);
}
