using Hark.Grammars.Syntax;

namespace Hark.Host.Loading;

/// <summary>A choice on the kiosk.</summary>
/// <param name="Title">A few large words.</param>
/// <param name="Text">A sentence that says it.</param>
/// <param name="Meaning">The same for every way of saying it, so that the page can light the tile.</param>
internal sealed record Tile(string Title, string Text, string Meaning)
{
    public static Tile Of(string text, string? intent, IReadOnlyDictionary<string, object> slots, Grammar grammar)
    {
        // Where a grammar has one intent, its slots alone tell the choices apart, as on a drinks menu.
        bool hasOneIntent = grammar.Intents.Count <= 1;
        string title = hasOneIntent && slots.Count > 0 && slots.Values.All(value => value is string)
            ? string.Join(", ", slots.Values)
            : text;
        string values = SlotText.Describe(new SortedDictionary<string, object>(slots.ToDictionary()));
        return new(title, text, hasOneIntent && slots.Count == 0 ? text : $"{intent}({values})");
    }
}
