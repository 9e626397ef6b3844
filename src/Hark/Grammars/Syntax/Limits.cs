namespace Hark.Grammars.Syntax;

/// <summary>Bounds on everything that a grammar or a typed sentence controls. docs/limits.md lists them.</summary>
internal static class Limits
{
    public const int FileBytes = 32 << 20;
    public const int Files = 256;
    public const int Imports = 1_000;

    /// <summary>As written, in all the files of a grammar, with those in comments, names and tags.</summary>
    public const int Words = Arcs;

    /// <summary>Opening brackets, quotes and operators, likewise.</summary>
    public const int Signs = 2 * Words;

    public const int WordLength = 10_000;

    /// <summary>The characters of a template of Rhasspy or Rhino.</summary>
    public const int TemplateLength = 500_000;

    /// <summary>Brackets or elements inside one another, within one rule.</summary>
    public const int Nesting = 200;

    /// <summary>Brackets, sequences and rule references inside one another, through all rules.</summary>
    public const int Depth = 1_500;

    public const int Repeats = 1_000;
    public const int PermutedParts = 10;
    public const int Arcs = 1_200_000;
    public const int SentenceWords = 1_000;

    /// <summary>How often the tags that one sentence passes may set a slot.</summary>
    public const int SentenceSlots = 10_000;

    public static HarkException TooNested(Place place) =>
        place.Error($"the nesting here is deeper than the limit of {Nesting} levels.");

    public static HarkException TooDeep(Place place) =>
        place.Error($"rules and brackets nest deeper here than the limit of {Depth} levels.");

    public static HarkException TooLarge(Place place) =>
        place.Error($"the grammar expands past the limit of {Arcs} arcs. Use fewer repeats or copies of long lists.");
}
