using Hark.Grammars.Syntax;

namespace Hark;

/// <summary>Makes a <see cref="Grammar"/> in code. Not thread-safe.</summary>
/// <example><code>
/// Phrase room = Phrase.OneOf("hall", "kitchen").AsSlot("room");
/// Phrase level = Phrase.Range(0, 100).AsSlot("level");
/// Grammar grammar = new GrammarBuilder().Add("dim", "dim the", room, "to", level).Build();
/// </code></example>
public sealed class GrammarBuilder
{
    private readonly OrderedDictionary<string, List<Node>> _intents = [];

    /// <summary>Adds a sentence, given as its parts in order. An intent may have any number of sentences.</summary>
    /// <returns>This builder.</returns>
    public GrammarBuilder Add(string intent, params IEnumerable<Phrase> parts)
    {
        ArgumentException.ThrowIfNullOrEmpty(intent);
        Node sentence = Phrase.Of(parts).Node;
        _intents.TryAdd(intent, []);
        _intents[intent].Add(sentence);
        return this;
    }

    /// <summary>Compiles the sentences added so far.</summary>
    /// <exception cref="HarkException">There are none, or they expand past a limit.</exception>
    public Grammar Build() => Grammar.Create(new RuleSet(
        default, [.. _intents.Select(intent => new Intent(intent.Key, Node.OneOf([.. intent.Value]), default))], [])
    {
        // A slot may start with no values, and get them from WithSlotValues.
        AwaitsValues = Node.Within(_intents.Values.SelectMany(sentences => sentences)).OfType<Capture>().Any(),
    });
}
