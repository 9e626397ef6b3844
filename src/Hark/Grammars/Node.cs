namespace Hark.Grammars;

/// <summary>A part of a sentence. Every syntax is read into these nodes, and they never change afterwards.</summary>
internal abstract class Node
{
    /// <summary>Matches without a word being said.</summary>
    public static Node Null { get; } = new Sequence([]);

    /// <summary>Never matches.</summary>
    public static Node Void { get; } = new Choice([]);

    /// <summary>Whether a <see cref="Reference"/> lies within. What has none cannot be part of a recursion.</summary>
    public bool HasReferences { get; protected init; }

    public static Node InOrder(params ReadOnlySpan<Node> items) => items is [var only] ? only : new Sequence([.. items]);

    public static Node OneOf(params ReadOnlySpan<Node> options) =>
        options is [var only] ? only : new Choice([.. options]);

    public static Node Optional(Node item) => new Repeat(item, 0, 1);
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

internal sealed class Sequence : Node
{
    public Sequence(Node[] items)
    {
        Items = items;
        HasReferences = Array.Exists(items, item => item.HasReferences);
    }

    public Node[] Items { get; }
}

/// <summary>Alternatives. When several fit the same words, the first gives the meaning.</summary>
internal sealed class Choice : Node
{
    public Choice(Node[] options, float[]? costs = null)
    {
        Options = options;
        Costs = costs;
        HasReferences = Array.Exists(options, option => option.HasReferences);
    }

    public Node[] Options { get; }

    /// <summary>-ln of each option's weight against the heaviest; null when all weigh the same.</summary>
    public float[]? Costs { get; }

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

internal sealed class Repeat : Node
{
    public const int Unbounded = int.MaxValue;

    public Repeat(Node item, int min, int max, double probability = 0.5)
    {
        (Item, Min, Max, Probability) = (item, min, max, probability);
        HasReferences = item.HasReferences;
    }

    public Node Item { get; }

    public int Min { get; }

    public int Max { get; }

    /// <summary>The chance of one more repetition where there is a choice.</summary>
    public double Probability { get; }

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

internal sealed class Reference : Node
{
    /// <summary>A reference whose <see cref="Rule"/> is set when all the files have been read.</summary>
    public Reference(Place place)
    {
        Place = place;
        HasReferences = true;
    }

    public Reference(Rule rule, Place place)
        : this(place) => Rule = rule;

    public Rule Rule { get; set; } = null!;

    public Place Place { get; }
}

/// <summary>Any speech, or none. It is left out of the result.</summary>
internal sealed class Garbage : Node;

/// <summary>Fills a slot with the value that its item gives, or else with the item's words.</summary>
internal sealed class Capture : Node
{
    public Capture(Node item, string slot)
    {
        (Item, Slot) = (item, slot);
        HasReferences = item.HasReferences;
    }

    public Node Item { get; }

    public string Slot { get; }
}

/// <summary>Numbers, typed in digits or said in words. The value is the sum of the <see cref="Addend"/>s passed.</summary>
internal sealed class Number(Node spoken, Func<decimal, decimal?> valueOfDigits) : Node
{
    public Node Spoken { get; } = spoken;

    /// <summary>The value of a typed number, or null when it is not one of these.</summary>
    public Func<decimal, decimal?> ValueOfDigits { get; } = valueOfDigits;
}

/// <summary>Adds to the meaning of a sentence, and nothing to its words.</summary>
internal abstract class Mark : Node;

internal sealed class Addend(decimal amount) : Mark
{
    public decimal Amount { get; } = amount;
}

/// <summary>Sets a slot, or with no slot the value of the enclosing rule or capture.</summary>
/// <param name="slot">The slot.</param>
/// <param name="value">A string, double or bool, or a <see cref="Lookup"/>.</param>
internal sealed class Assignment(string? slot, object value) : Mark
{
    public string? Slot { get; } = slot;

    public object Value { get; } = value;

    /// <summary>Gives way to a slot of the same name that was spoken.</summary>
    public bool IsDefault { get; init; }
}

/// <summary>A value that a tag takes from a rule matched before it.</summary>
/// <param name="Rule">The rule's name, <see cref="Latest"/> or <see cref="Current"/>.</param>
/// <param name="Property">One of the slots that the rule set, in place of its value.</param>
/// <param name="WantsText">The rule's words, in place of its value.</param>
internal sealed record Lookup(string Rule, string? Property = null, bool WantsText = false)
{
    public const string Latest = "latest()";
    public const string Current = "current()";
}
