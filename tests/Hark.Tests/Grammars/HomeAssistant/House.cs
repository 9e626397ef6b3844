using Hark.Grammars.Formats.Hassil;
using Hark.Recognition;

namespace Hark.Tests.Grammars.HomeAssistant;

internal static class House
{
    public static Home Sample { get; } = HomeFile.Read(Needs.Repository("samples/house.yaml"));

    public static string Collection => Needs.Data("home-assistant");

    public static Home Of(string yaml) => HomeFile.Parse(yaml, "home.yaml");

    public static Grammar Load(Home? home, string? area, params string[] paths) =>
        Grammar.Load(paths, null, new() { Home = home, Area = area, Pronounceable = Model.English.Pronounceable });

    public static Grammar BuiltIn(Home home, string? area = null) => Load(home, area, HassilFiles.BuiltIn);

    /// <summary>The intent and the slots, in an order that does not depend on the template.</summary>
    public static string? Meaning(GrammarMatch? match) => match is null
        ? null
        : string.Join(' ', match.Slots.Select(s => $"{s.Key}={s.Value}").Order().Prepend(match.Intent));
}
