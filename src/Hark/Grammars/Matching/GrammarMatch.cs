using System.Collections.ObjectModel;
using Hark.Grammars.Syntax;

namespace Hark;

/// <summary>What a sentence means in a <see cref="Grammar"/>. Immutable.</summary>
public sealed class GrammarMatch
{
    private readonly bool _wordsAreMeaning;

    internal GrammarMatch(
        string text, string? intent, IReadOnlyDictionary<string, object> slots, bool wordsAreMeaning) =>
        (Text, Intent, Slots, _wordsAreMeaning) =
            (text, intent, slots, wordsAreMeaning && (slots.Count == 0 || intent is null));

    /// <summary>The words as the grammar spells them, with one space between them.</summary>
    public string Text { get; }

    /// <summary>The intent; null for a phrase list.</summary>
    public string? Intent { get; }

    /// <summary>
    /// The slots in spoken order. Each value is a <see cref="string"/>, a <see cref="double"/> or a <see cref="bool"/>.
    /// </summary>
    public IReadOnlyDictionary<string, object> Slots { get; }

    /// <summary>The text of each <see cref="Remark"/> that the sentence passes, by its key.</summary>
    internal IReadOnlyDictionary<string, string> Remarks { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Whether the sentence is about where the speaker is, and nothing has said where that is.</summary>
    internal bool LacksArea => Remarks.ContainsKey(Remark.MissingArea);

    /// <summary>The keys of the words that gave each slot its value. A slot that no words gave has none.</summary>
    internal IEnumerable<KeyValuePair<string, string[]>> SlotWords { get; init; } = [];

    /// <summary>
    /// The intent and slots, as in <c>dim (room=hall, level=30)</c>, or the text when there is no intent.
    /// </summary>
    public override string ToString() =>
        Slots.Count == 0 ? Intent ?? Text : $"{Intent ?? Text} ({SlotText.Describe(Slots)})";

    /// <summary>The text, and its meaning if it has more than its words.</summary>
    internal string Describe() => Intent is null && Slots.Count == 0 ? Text : $"{Text} → {this}";

    /// <summary>
    /// Whether an application would act alike on both. Where a grammar has one intent and the sentence has no slots,
    /// only the words are left to act on.
    /// </summary>
    internal bool MeansTheSameAs(GrammarMatch other) =>
        Intent == other.Intent
        && LacksArea == other.LacksArea
        && Slots.Count == other.Slots.Count
        && Slots.All(slot => other.Slots.TryGetValue(slot.Key, out object? value) && value.Equals(slot.Value))
        && (!_wordsAreMeaning || string.Equals(Text, other.Text, StringComparison.OrdinalIgnoreCase));
}
