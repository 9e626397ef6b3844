using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Hassil;

/// <summary>A parsed hassil template. It deals in characters, not words: "light[s]" is one word in two parts.</summary>
internal abstract class Template(Place place)
{
    public Place Place { get; } = place;

    internal sealed class Text(string characters, Place place) : Template(place)
    {
        public string Characters { get; } = characters;
    }

    /// <summary>Parts in order, one of the parts, or all of them in any order.</summary>
    internal sealed class Group(char separator, Template[] parts, Place place) : Template(place)
    {
        public const char InOrder = ' ';
        public const char OneOf = '|';
        public const char AnyOrder = ';';

        public char Separator { get; } = separator;

        public Template[] Parts { get; } = parts;
    }

    internal sealed class RuleUse(string name, Place place) : Template(place)
    {
        public string Name { get; } = name;
    }

    internal sealed class ListUse(string name, string? slot, Place place) : Template(place)
    {
        public string Name { get; } = name;

        /// <summary>Null for a capture, which is for responses and fills no slot.</summary>
        public string? Slot { get; } = slot;
    }
}
