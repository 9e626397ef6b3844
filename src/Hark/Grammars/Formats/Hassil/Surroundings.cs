namespace Hark.Grammars.Formats.Hassil;

/// <summary>What Home Assistant adds to sentence templates when it runs them.</summary>
internal sealed record Surroundings
{
    /// <summary>Fills the lists "name", "area" and "floor".</summary>
    public Home? Home { get; init; }

    /// <summary>Where the speaker is.</summary>
    public string? Area { get; init; }

    /// <summary>The words go to Home Assistant, which finds out for itself where the speaker is.</summary>
    public bool AreaComesLater { get; init; }

    /// <summary>Adds Hark's own sentences, unless the grammar is a whole set itself, or is not in English.</summary>
    public bool AddsBuiltIn { get; init; }

    /// <summary>Given the grammar's language, a test for the words that have a pronunciation.</summary>
    public Func<string?, Func<string, bool>> Pronounceable { get; init; } = _ => _ => true;
}
