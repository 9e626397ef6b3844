namespace Hark.Grammars.Syntax;

/// <summary>The sentences of one intent. A phrase list has one, with no name.</summary>
internal sealed record Intent(string? Name, Node Sentences, Place Place)
{
    public string? Name { get; init; } = Name is "" ? null : Name;
}

/// <summary>A grammar as a reader hands it over, whatever its syntax.</summary>
/// <param name="Place">Where it starts.</param>
/// <param name="Intents">When several fit the same words, the first wins.</param>
/// <param name="Rules">The named rules of the main file. Of hassil's, only those that nothing uses.</param>
internal sealed record RuleSet(Place Place, IReadOnlyList<Intent> Intents, IReadOnlyList<Rule> Rules)
{
    /// <summary>Phrases that may come between any two words, and mean nothing.</summary>
    public IReadOnlyList<Word[]> Skips { get; init; } = [];

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>The language tag that the grammar declares, such as "en-US".</summary>
    public string? Language { get; init; }

    /// <summary>Whether sentences wait for values or a context that the application gives later.</summary>
    public bool AwaitsValues { get; init; }

    /// <summary>Whether a <see cref="Preference"/> or a <see cref="Wildcard"/> may put a later intent first.</summary>
    public bool IsRanked { get; init; }

    /// <summary>
    /// The templates behind a hassil grammar, which are read again when a list or the context changes.
    /// </summary>
    public ITemplateSource? Templates { get; init; }

    /// <summary>The sentences of several grammars, the earlier ones first. Intents of one name become one.</summary>
    public static RuleSet Join(IReadOnlyList<RuleSet> parts) => parts is [var only] ? only : parts[^1] with
    {
        Intents =
        [
            .. parts.SelectMany(part => part.Intents).GroupBy(intent => intent.Name).Select(same =>
                same.First() with { Sentences = Node.OneOf([.. same.Select(intent => intent.Sentences)]) }),
        ],
        Rules = [.. parts.SelectMany(part => part.Rules)],
        Skips = [.. parts.SelectMany(part => part.Skips)],
        Warnings = [.. parts.SelectMany(part => part.Warnings)],
        Language = parts.Select(part => part.Language).LastOrDefault(tag => tag is not null),
    };
}
