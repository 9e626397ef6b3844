namespace Hark.Grammars.Syntax;

/// <summary>Where something was written. Lines and columns count from 1, and are 0 for what came from code.</summary>
internal readonly record struct Place(string? File, int Line = 0, int Column = 0)
{
    private const int ShownAtEachEnd = 400;

    /// <summary>A cause may quote any length of the grammar, so a long one loses its middle.</summary>
    public HarkException Error(string cause) => new(
        File,
        cause.Length <= 2 * ShownAtEachEnd ? cause : $"{cause[..ShownAtEachEnd]}…{cause[^ShownAtEachEnd..]}",
        Line,
        Column);

    /// <summary>"file:line:column: text".</summary>
    public string Describe(string text) => Error(text).Message;

    public Place After(int characters) => Line == 0 ? this : this with { Column = Column + characters };
}

/// <summary>Something that a grammar asks for and does not get, although the rest of it works.</summary>
internal sealed record Warning(Place Place, string Cause)
{
    public override string ToString() => Place.Describe(Cause);
}
