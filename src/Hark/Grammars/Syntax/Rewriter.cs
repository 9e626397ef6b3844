namespace Hark.Grammars.Syntax;

/// <summary>
/// Copies nodes with some of them replaced. What does not change is shared, so a list stays one list.
/// </summary>
/// <param name="replace">The node to put in another's place, or null to look inside it.</param>
internal sealed class Rewriter(Func<Node, Node?> replace)
{
    private readonly Dictionary<Node, Node> _copies = [];
    private readonly Dictionary<Rule, Rule> _rules = [];
    private readonly Queue<Rule> _unfinished = [];

    public Node Rewrite(Node node)
    {
        Node copy = Copy(node);
        while (_unfinished.TryDequeue(out Rule? rule))
        {
            rule.Body = Copy(rule.Body);
        }

        return copy;
    }

    /// <summary>The copy of a rule, or the rule itself if no rewritten node refers to it.</summary>
    public Rule CopyOf(Rule rule) => _rules.GetValueOrDefault(rule, rule);

    /// <summary>A node of the same kind around other parts. What needs a void part is void.</summary>
    public static Node WithParts(Node node, Node[] parts) => node switch
    {
        _ when parts.AsSpan().SequenceEqual(node.Parts) => node,
        Choice { Costs: { } costs } => new Choice(parts, costs),
        Choice => Array.FindAll(parts, part => part != Node.Void) is [_, ..] rest ? Node.OneOf(rest) : Node.Void,
        Repeat repeat => new Repeat(parts[0], repeat.Min, repeat.Max, repeat.Probability),
        Capture capture => new Capture(parts[0], capture.Slot) { Wording = capture.Wording },
        Number number => new Number(parts[0], number.ValueOfDigits),
        _ => parts.Contains(Node.Void) ? Node.Void : new Sequence(parts),
    };

    private Node Copy(Node node)
    {
        if (!_copies.TryGetValue(node, out Node? copy))
        {
            _copies[node] = copy = replace(node) ?? (node is Reference reference
                ? new Reference(Copy(reference.Rule), reference.Place)
                : WithParts(node, Array.ConvertAll(node.Parts, Copy)));
        }

        return copy;
    }

    private Rule Copy(Rule rule)
    {
        if (!_rules.TryGetValue(rule, out Rule? copy))
        {
            _rules[rule] = copy = new Rule(rule.Name, rule.Place) { Body = rule.Body };
            _unfinished.Enqueue(copy);
        }

        return copy;
    }
}
