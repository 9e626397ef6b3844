using Hark.Core.Acoustics;
using Hark.Core.Numerics;

namespace Hark.Training.Units;

/// <summary>What each unit is to its neighbours: the phone that touches them, so that pa-mai+na is a-mai+n.</summary>
/// <param name="AsLeft">Each unit's class for the unit after it. Class 0 is a pause.</param>
/// <param name="AsRight">Each unit's class for the unit before it.</param>
/// <param name="Count">The number of classes.</param>
internal sealed record ContextClasses(int[] AsLeft, int[] AsRight, int Count)
{
    public static ContextClasses None(Inventory units) =>
        new(new int[units.Units.Length], new int[units.Units.Length], 1);

    public static ContextClasses Of(Inventory units)
    {
        string[] phones = [.. units.Units.Skip(Inventory.Fillers).SelectMany(unit => unit.Phones).Distinct()];
        int[] Classes(Func<string[], string> edge) => Arrays.Of(units.Units.Length, unit =>
            unit < Inventory.Fillers ? PhoneSet.Pause : 1 + Array.IndexOf(phones, edge(units.Units[unit].Phones)));
        return new ContextClasses(Classes(AsLeftNeighbour), Classes(AsRightNeighbour), phones.Length + 1);
    }

    public static string AsLeftNeighbour(string[] phones) => phones[^1];

    public static string AsRightNeighbour(string[] phones) => phones[0];
}
