namespace Hark.Grammars.Syntax;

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

/// <summary>The context that a value of a hassil list brings, by which intents pick among the values.</summary>
internal sealed class ContextMark(IReadOnlyDictionary<string, object> context) : Mark
{
    public IReadOnlyDictionary<string, object> Context { get; } = context;
}
