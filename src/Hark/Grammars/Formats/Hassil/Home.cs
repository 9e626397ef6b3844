using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Hassil;

/// <summary>An entity, an area or a floor.</summary>
/// <param name="Name">Exactly as Home Assistant has it.</param>
/// <param name="Aliases">Its other names.</param>
internal sealed record HomeItem(string Name, IReadOnlyList<string> Aliases)
{
    public Place Place { get; init; }

    /// <summary>An entity's kind, such as "light".</summary>
    public string? Domain { get; init; }

    public string? DeviceClass { get; init; }

    /// <summary>The name of an entity's area, or of an area's floor.</summary>
    public string? Within { get; init; }

    public IEnumerable<string> Names => Aliases.Prepend(Name);
}

/// <summary>What a Home Assistant has to be spoken of. Immutable.</summary>
internal sealed record Home
{
    public const int MaxItems = 20_000;

    public string? Language { get; init; }

    public IReadOnlyList<HomeItem> Entities { get; init; } = [];

    public IReadOnlyList<HomeItem> Areas { get; init; } = [];

    public IReadOnlyList<HomeItem> Floors { get; init; } = [];

    /// <summary>The templates that start automations.</summary>
    public IReadOnlyList<(string Template, Place Place)> Triggers { get; init; } = [];

    /// <summary>The area of each voice satellite, by its entity's id and by its device's.</summary>
    public IReadOnlyDictionary<string, string> Satellites { get; init; } = new Dictionary<string, string>();

    /// <summary>Where the speaker is, unless something else says.</summary>
    public string? SpeakersArea { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    public string Summary =>
        $"entities: {Entities.Count}, areas: {Areas.Count}, floors: {Floors.Count}, triggers: {Triggers.Count}";

    /// <summary>The name of the area that has this name or alias, in any letter case.</summary>
    public string? FindArea(string name) =>
        (Areas.FirstOrDefault(area => Is(area.Name, name))
            ?? Areas.FirstOrDefault(area => area.Aliases.Any(alias => Is(alias, name))))?.Name;

    private static bool Is(string known, string given) =>
        Words.Split(known).Select(Words.Key).SequenceEqual(Words.Split(given).Select(Words.Key));
}
