namespace Hark.Grammars.Syntax;

/// <summary>Adds to the meaning of a sentence, and nothing to its words.</summary>
internal abstract class Mark : Node;

internal sealed class Addend(decimal amount) : Mark
{
    public decimal Amount { get; } = amount;
}

/// <summary>Sets a slot, or with no slot the value of the enclosing rule or capture.</summary>
/// <param name="slot">The slot.</param>
/// <param name="value">A string, double or bool, a <see cref="Lookup"/> or a <see cref="Formula"/>.</param>
internal sealed class Assignment(string? slot, object value) : Mark
{
    public string? Slot { get; } = slot;

    public object Value { get; } = value;

    /// <summary>Gives way to a slot of the same name that was spoken.</summary>
    public bool IsDefault { get; init; }
}

/// <summary>A value that a tag takes from a rule matched before it.</summary>
/// <param name="Rule">The rule's name, <see cref="Latest"/>, <see cref="Current"/> or <see cref="Own"/>.</param>
/// <param name="Property">One of the slots that the rule set, in place of its value.</param>
/// <param name="WantsText">The rule's words, in place of its value.</param>
internal sealed record Lookup(string Rule, string? Property = null, bool WantsText = false)
{
    public const string Latest = "latest()";
    public const string Current = "current()";

    /// <summary>What the enclosing rule's value, or a slot, has been set to so far.</summary>
    public const string Own = "own()";
}

/// <summary>The context that a value of a hassil list brings, by which intents pick among the values.</summary>
internal sealed class ContextMark(IReadOnlyDictionary<string, object> context) : Mark
{
    public IReadOnlyDictionary<string, object> Context { get; } = context;
}

/// <summary>Puts this text in the result in place of the words that the enclosing rule has heard.</summary>
internal sealed class Respelling(string text) : Mark
{
    public string Text { get; } = text;
}

/// <summary>The same for a number, with text that depends on its words and its value.</summary>
internal sealed class NumberRespelling(Func<string, double, string> write) : Mark
{
    public Func<string, double, string> Write { get; } = write;
}

/// <summary>Something about a sentence that is no slot.</summary>
internal sealed class Remark(string key, string text) : Mark
{
    /// <summary>What to answer, as a template for Home Assistant.</summary>
    public const string Response = "response";

    /// <summary>The sentence is about the speaker's area. The text is the slot for that, if there is one.</summary>
    public const string SpeakersArea = "area";

    /// <summary>And that area is not known.</summary>
    public const string MissingArea = "missing area";

    public string Key { get; } = key;

    public string Text { get; } = text;
}
