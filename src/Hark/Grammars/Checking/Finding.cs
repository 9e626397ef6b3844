using Hark.Grammars.Syntax;

namespace Hark.Grammars.Checking;

/// <summary>Something about a grammar that its author should see.</summary>
/// <param name="Kind">One of the constants here.</param>
/// <param name="Place">Where to look.</param>
/// <param name="Message">A sentence for a person.</param>
/// <param name="Subjects">The word, the two sentences, the rule or the example that it is about.</param>
internal sealed record Finding(string Kind, Place Place, string Message, params string[] Subjects)
{
    public const string NoPronunciation = "no-pronunciation";
    public const string Guessed = "guessed-pronunciation";
    public const string SoundsAlike = "sounds-alike";
    public const string SoundsClose = "sounds-close";
    public const string Ambiguous = "ambiguous";
    public const string Unreachable = "unreachable-rule";
    public const string Example = "example";

    /// <summary>Says that a search stopped at its limit.</summary>
    public const string Note = "note";
}
