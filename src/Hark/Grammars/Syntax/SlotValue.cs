using Hark.Grammars.Syntax;

namespace Hark;

/// <summary>One thing that may be said for a slot, and the value that the slot then gets. Immutable.</summary>
public sealed class SlotValue
{
    /// <summary>Pairs a phrase with a value.</summary>
    /// <param name="phrase">Plain words, never a template.</param>
    /// <param name="value">A string, a number or a bool. Null stands for the phrase itself.</param>
    /// <param name="context">
    /// What hassil's <c>requires_context</c> and <c>excludes_context</c> see of this value.
    /// </param>
    /// <exception cref="ArgumentException">The phrase has no words, or a value is of another type.</exception>
    public SlotValue(string phrase, object? value = null, IReadOnlyDictionary<string, object>? context = null)
    {
        ArgumentNullException.ThrowIfNull(phrase);
        Phrase = Words.Split(phrase).Any(word => Words.Trim(word).Length > 0)
            ? phrase
            : throw new ArgumentException($"\"{phrase}\" has no words.", nameof(phrase));
        Value = SlotText.Coerce(value ?? phrase);
        Context = context?.ToDictionary(entry => entry.Key, entry => SlotText.Coerce(entry.Value));
    }

    /// <summary>What is said.</summary>
    public string Phrase { get; }

    /// <summary>A <see cref="string"/>, a <see cref="double"/> or a <see cref="bool"/>.</summary>
    public object Value { get; }

    internal IReadOnlyDictionary<string, object>? Context { get; }
}
