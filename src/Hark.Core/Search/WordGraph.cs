namespace Hark.Core.Search;

/// <summary>A step from one state of a <see cref="WordGraph"/> to another.</summary>
/// <param name="From">The state left.</param>
/// <param name="To">The state entered.</param>
/// <param name="Word">
/// An index into <see cref="WordGraph.Words"/>, <see cref="Empty"/> or <see cref="Garbage"/>.
/// </param>
/// <param name="Cost">-ln of the arc's weight against the likeliest alternative: zero or more.</param>
internal readonly record struct WordArc(int From, int To, int Word, float Cost = 0)
{
    /// <summary>Nothing is said. Empty arcs let many states share one long list of words.</summary>
    public const int Empty = -1;

    /// <summary>Some speech that is not reported.</summary>
    public const int Garbage = -2;
}

/// <summary>
/// The word sequences that may be said, whatever syntax they came from. State 0 is the start. Meaning is not here:
/// the search finds words, and the grammar then reads them as it would read typed text.
/// </summary>
/// <param name="Words">Each word once, as the user wrote it.</param>
/// <param name="Arcs">In any order. Every state lies on a path from the start to an end.</param>
/// <param name="FinalCosts">For each state, the cost of ending there; infinity where a sentence cannot end.</param>
internal sealed record WordGraph(
    IReadOnlyList<string> Words, IReadOnlyList<WordArc> Arcs, IReadOnlyList<float> FinalCosts)
{
    public const int NoCoda = -1;

    /// <summary>A state after all sentences, whose words, such as "thanks", are not worth waiting for.</summary>
    public int Coda { get; init; } = NoCoda;

    public int StateCount => FinalCosts.Count;
}
