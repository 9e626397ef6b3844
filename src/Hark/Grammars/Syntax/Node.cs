namespace Hark.Grammars.Syntax;

/// <summary>A part of a sentence. Every syntax is read into these nodes, and they never change afterwards.</summary>
internal abstract class Node
{
    protected Node(params Node[] parts)
    {
        Parts = parts;
        HasReferences = this is Reference;
        foreach (Node part in parts)
        {
            HasReferences |= part.HasReferences;
            Depth = Math.Max(Depth, part.Depth + 1);
        }
    }

    /// <summary>Matches without a word being said.</summary>
    public static Node Null { get; } = new Sequence([]);

    /// <summary>Never matches.</summary>
    public static Node Void { get; } = new Choice([]);

    /// <summary>The nodes directly within this one. The body of a referenced rule is not among them.</summary>
    public Node[] Parts { get; }

    public int Depth { get; }

    /// <summary>Whether a <see cref="Reference"/> lies within. What has none cannot be part of a recursion.</summary>
    public bool HasReferences { get; }

    public static Node InOrder(params ReadOnlySpan<Node> items) =>
        items is [var only] ? only : new Sequence([.. items]);

    public static Node OneOf(params ReadOnlySpan<Node> options) =>
        options is [var only] ? only : new Choice([.. options]);

    public static Node Optional(Node item) => new Repeat(item, 0, 1);

    /// <summary>Every part once, in any order. Each set of parts still to be said is one shared rule.</summary>
    public static Node AnyOrder(Node[] parts, Place place)
    {
        Node[] remaining = parts.Length <= Limits.PermutedParts
            ? new Node[1 << parts.Length]
            : throw place.Error($"a permutation has more than the limit of {Limits.PermutedParts} parts.");
        remaining[0] = Null;
        for (int set = 1; set < remaining.Length; set++)
        {
            IEnumerable<int> members = Enumerable.Range(0, parts.Length).Where(i => (set & (1 << i)) != 0);
            Node body = OneOf([.. members.Select(i => InOrder(parts[i], remaining[set - (1 << i)]))]);
            remaining[set] = new Reference(new Rule("permutation", place) { Body = body }, place);
        }

        return remaining[^1];
    }

    /// <summary>The nodes that can be reached from these, through references too, each once.</summary>
    /// <param name="roots">Where to start.</param>
    /// <param name="admits">Leaves out the nodes that it refuses, and what lies only within them.</param>
    public static IEnumerable<Node> Within(IEnumerable<Node> roots, Func<Node, bool>? admits = null)
    {
        var seen = new HashSet<Node>();
        for (var pending = new Stack<Node>(roots.Reverse()); pending.TryPop(out Node? node);)
        {
            if (seen.Add(node) && admits?.Invoke(node) != false)
            {
                yield return node;
                Node[] next = node is Reference reference ? [reference.Rule.Body] : node.Parts;
                for (int i = next.Length - 1; i >= 0; i--)
                {
                    pending.Push(next[i]);
                }
            }
        }
    }
}

/// <summary>One word.</summary>
internal sealed class Word(string text, Place place, bool typedOnly = false) : Node
{
    /// <summary>As the grammar spells it.</summary>
    public string Text { get; } = text;

    /// <summary>What typed and recognized words are compared with.</summary>
    public string Key { get; } = Words.Key(text);

    public Place Place { get; } = place;

    /// <summary>A sign, such as "%", that may be typed but has no sound.</summary>
    public bool TypedOnly { get; } = typedOnly;
}

internal sealed class Sequence(Node[] items) : Node(items);

/// <summary>Alternatives. When several fit the same words, the first gives the meaning.</summary>
internal sealed class Choice(Node[] options, float[]? costs = null) : Node(options)
{
    /// <summary>-ln of each option's weight against the heaviest; null when all weigh the same.</summary>
    public float[]? Costs { get; } = costs;

    /// <summary>
    /// Readings of numbers, such as "two fifteen", that count only when the words fit in no other way.
    /// </summary>
    public bool IsInformal { get; init; }

    /// <summary>Puts the heaviest option first. One that weighs nothing cannot be said.</summary>
    public static Node Weighted(List<Node> options, List<double> weights)
    {
        if (weights.TrueForAll(weight => weight > 0 && weight == weights[0]))
        {
            return OneOf([.. options]);
        }

        int[] order = [.. Enumerable.Range(0, options.Count).Where(i => weights[i] > 0)];
        Array.Sort(order, (a, b) => weights[a] == weights[b] ? a - b : weights[b].CompareTo(weights[a]));
        return new Choice(
            Array.ConvertAll(order, i => options[i]),
            Array.ConvertAll(order, i => (float)(Math.Log(weights[order[0]]) - Math.Log(weights[i]))));
    }
}

internal sealed class Repeat(Node item, int min, int max, double probability = 0.5) : Node(item)
{
    public const int Unbounded = int.MaxValue;

    public Node Item => Parts[0];

    public int Min { get; } = min;

    public int Max { get; } = max;

    /// <summary>The chance of one more repetition where there is a choice.</summary>
    public double Probability { get; } = probability;

    public static Repeat Checked(Node item, int min, int max, double probability, Place place) =>
        min < 0 || max < min ? throw place.Error($"a repeat cannot run from {min} to {max}.")
        : (max == Unbounded ? min : max) > Limits.Repeats
            ? throw place.Error($"the repeat count is past the limit of {Limits.Repeats}.")
        : probability is not (>= 0 and <= 1) ? throw place.Error("a repeat probability must be from 0 to 1.")
        : new Repeat(item, min, max, probability);
}

/// <summary>A named expansion. Its reader sets the body once, which lets rules refer to one another.</summary>
internal sealed class Rule(string name, Place place)
{
    public string Name { get; } = name;

    public Place Place { get; } = place;

    public Node Body { get; set; } = Node.Void;
}

internal sealed class Reference(Rule? rule, Place place) : Node
{
    /// <summary>JSGF and SRGS set it when all the files have been read.</summary>
    public Rule Rule { get; set; } = rule!;

    public Place Place { get; } = place;
}

/// <summary>Any speech, or none. It is left out of the result.</summary>
internal sealed class Garbage : Node;

/// <summary>One or more typed words, which are the value of the enclosing rule. It cannot be said.</summary>
internal sealed class Wildcard : Node;

/// <summary>Fills a slot with the value that its item gives, or else with the item's words.</summary>
internal sealed class Capture(Node item, string? slot) : Node(item)
{
    public Node Item => Parts[0];

    /// <summary>Null throws the value away.</summary>
    public string? Slot { get; } = slot;

    /// <summary>When given, the value also takes the place of the item's words in the slots around it.</summary>
    public Wording? Wording { get; init; }
}

/// <summary>Rhasspy's way to a value: the words, or a substitution for them, passed through converters.</summary>
internal sealed record Wording(string? Substitution, Operation[] Conversions)
{
    public static Wording AsSaid { get; } = new(null, []);
}

/// <summary>
/// Numbers, typed in digits or said in words. The value is the sum of the <see cref="Addend"/>s passed.
/// </summary>
internal sealed class Number(Node spoken, Func<decimal, decimal?> valueOfDigits) : Node(spoken)
{
    public Node Spoken => Parts[0];

    /// <summary>The value of a typed number, or null when it is not one of these.</summary>
    public Func<decimal, decimal?> ValueOfDigits { get; } = valueOfDigits;
}
