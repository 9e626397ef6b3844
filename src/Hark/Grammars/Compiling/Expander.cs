using System.Runtime.InteropServices;
using Hark.Core.Search;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Compiling;

/// <summary>
/// Writes nodes out as a nondeterministic automaton, last word first. Each part is expanded knowing the state that
/// follows it, so a rule that is used twice before the same thing is expanded once, and right recursion is a loop.
/// </summary>
internal sealed class Expander(GraphCompiler compiler)
{
    private readonly List<WordArc> _open = [];
    private readonly Dictionary<Rule, Expansions> _rules = [];

    public StateTable Table { get; } = new();

    /// <summary>Expands a whole sentence, and returns its start state.</summary>
    public int Expand(Node node)
    {
        int end = Table.Intern([new WordArc(0, 0, StateTable.End)]);
        AddArcs(node, end, 0, mayBeList: false);
        return Close(0);
    }

    /// <summary>The state from which saying <paramref name="node"/> leads to <paramref name="next"/>.</summary>
    private int Before(Node node, int next)
    {
        int first = _open.Count;
        AddArcs(node, next, 0);
        return Close(first);
    }

    private int Close(int firstArc)
    {
        int state = Table.Intern(CollectionsMarshal.AsSpan(_open)[firstArc..]);
        CollectionsMarshal.SetCount(_open, firstArc);
        return state;
    }

    /// <summary>Adds the arcs that begin <paramref name="node"/> to the state being built.</summary>
    private void AddArcs(Node node, int next, float cost, bool mayBeList = true)
    {
        compiler.Descend();
        switch (node)
        {
            case Word { TypedOnly: true } or Wildcard:
                break;
            case Word word:
                Add(compiler.Label(word), next, cost);
                break;
            case Choice { HasReferences: false, Parts.Length: >= GraphCompiler.LongList } or Number when mayBeList:
                if (compiler.ListLabel(node) is { } label)
                {
                    Add(label, next, cost);
                }

                break;
            case Number number:
                AddArcs(number.Spoken, next, cost, mayBeList: false);
                break;
            case Choice choice:
                for (int i = 0; i < choice.Parts.Length; i++)
                {
                    AddArcs(choice.Parts[i], next, cost + (choice.Costs?[i] ?? 0));
                }

                break;
            case Sequence { Parts: [var head, ..] items }:
                for (int i = items.Length - 1; i > 0; i--)
                {
                    next = items[i] is Mark ? next : Before(items[i], next);
                }

                AddArcs(head, next, cost);
                break;
            case Capture capture:
                AddArcs(capture.Item, next, cost);
                break;
            case Repeat repeat:
                Add(WordArc.Empty, BeforeRepeat(repeat, next), cost);
                break;
            case Reference reference:
                Add(WordArc.Empty, BeforeRule(reference, next), cost);
                break;
            case Garbage:
                Add(WordArc.Garbage, next, cost);
                Add(WordArc.Empty, next, cost);
                break;
            default:
                Add(WordArc.Empty, next, cost);
                break;
        }

        compiler.Ascend();
    }

    private void Add(int label, int next, float cost)
    {
        compiler.CheckSize(Table.ArcCount + _open.Count);
        _open.Add(new WordArc(0, next, label, cost));
    }

    private int BeforeRepeat(Repeat repeat, int next)
    {
        // A probability of 0 or 1 makes a path unlikely, but leaves it in the language.
        double odds = Math.Clamp(repeat.Probability / (1 - repeat.Probability), 1e-4, 1e4);
        (float moreCost, float stopCost) = odds < 1 ? ((float)-Math.Log(odds), 0f) : (0f, (float)Math.Log(odds));
        int state = next;
        int required = repeat.Min;
        if (repeat.Max == Repeat.Unbounded)
        {
            int loop = Table.Reserve();
            int item = Before(repeat.Item, loop);
            Table.Fill(loop, [new(0, item, WordArc.Empty, moreCost), new(0, next, WordArc.Empty, stopCost)]);
            (state, required) = required > 0 ? (item, required - 1) : (loop, 0);
        }
        else
        {
            for (int i = repeat.Min; i < repeat.Max; i++)
            {
                int first = _open.Count;
                AddArcs(repeat.Item, state, moreCost);
                Add(WordArc.Empty, next, stopCost);
                state = Close(first);
            }
        }

        for (int i = 0; i < required; i++)
        {
            state = Before(repeat.Item, state);
        }

        return state;
    }

    private int BeforeRule(Reference reference, int next)
    {
        Rule rule = reference.Rule;
        if (!_rules.TryGetValue(rule, out Expansions? expansions))
        {
            _rules[rule] = expansions = new Expansions();
        }

        if (expansions.OpenBefore is { } openBefore)
        {
            return openBefore == next
                ? expansions.Loop ??= Table.Reserve()
                : throw reference.Place.Error(
                    $"unsupported recursion: rule \"{rule.Name}\" comes back to itself here with more to be said " +
                    "afterwards. A rule may only recur at its very end; use a repeat instead.");
        }

        if (!expansions.StateBefore.TryGetValue(next, out int state))
        {
            (Place outer, compiler.Place) = (compiler.Place, reference.Place);
            expansions.OpenBefore = next;
            state = expansions.StateBefore[next] = Before(rule.Body, next);
            if (expansions.Loop is { } loop)
            {
                Table.Fill(loop, [new(0, state, WordArc.Empty)]);
            }

            (expansions.OpenBefore, expansions.Loop, compiler.Place) = (null, null, outer);
        }

        return state;
    }

    private sealed class Expansions
    {
        /// <summary>The rule's start state, for each state that has followed it.</summary>
        public Dictionary<int, int> StateBefore { get; } = [];

        /// <summary>While the rule is being expanded, the state that follows it.</summary>
        public int? OpenBefore { get; set; }

        /// <summary>Where its recursive references lead.</summary>
        public int? Loop { get; set; }
    }
}
