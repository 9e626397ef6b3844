using Hark.Core.Numerics;
using Hark.IO.Tables;
using Hark.Phonetics.Words;

namespace Hark.Training.Units;

/// <summary>A phone, a syllable or a word that gets an HMM.</summary>
/// <param name="Name">As the lexicon spells it.</param>
/// <param name="States">The length of its HMM.</param>
/// <param name="Phones">What it is made of, which gives its contexts and its first parameters.</param>
internal sealed record UnitShape(string Name, int States, string[] Phones)
{
    public const int PhoneStates = 3;

    /// <summary>The chance that a state which is left hands over to the next but one.</summary>
    public double Skip { get; init; }

    public static UnitShape Of(string name, string[] phones) => new(name, PhoneStates * phones.Length, phones);
}

/// <summary>
/// The units of a model, and the words that are spelt in them. A slot is one state of one unit, before any contexts;
/// slots are numbered through the units in order. Immutable.
/// </summary>
internal sealed class Inventory
{
    /// <summary>
    /// Silence and the pause come first. The pause has one state of its own, which the thesis found best.
    /// </summary>
    public const int Fillers = 2, FillerSlots = UnitShape.PhoneStates + 1;

    private readonly Dictionary<string, int> _unitOfName;
    private readonly int[] _firstSlots;

    public Inventory(IEnumerable<UnitShape> units, IReadOnlyDictionary<string, string[][]> lexicon)
    {
        Units =
            [new("<sil>", UnitShape.PhoneStates, ["<sil>"]) { Skip = 0.1 }, new("<pause>", 1, ["<pause>"]), .. units];
        Lexicon = lexicon;
        _unitOfName =
            Units.Index().DistinctBy(unit => unit.Item.Name).ToDictionary(unit => unit.Item.Name, unit => unit.Index);
        UnitOfSlot = [.. Units.SelectMany((unit, i) => Enumerable.Repeat(i, unit.States))];
        _firstSlots = Arrays.Of(Units.Length, unit => Array.IndexOf(UnitOfSlot, unit));
    }

    public UnitShape[] Units { get; }

    /// <summary>For each folded word, its ways to be said, in the names of units.</summary>
    public IReadOnlyDictionary<string, string[][]> Lexicon { get; }

    public int[] UnitOfSlot { get; }

    public int SlotCount => UnitOfSlot.Length;

    public int Find(string name) => _unitOfName[name];

    public IEnumerable<int> SlotsOf(int unit) => Enumerable.Range(_firstSlots[unit], Units[unit].States);

    /// <summary>A slot's place in its unit, from 0.</summary>
    public int PlaceOf(int slot) => slot - _firstSlots[UnitOfSlot[slot]];

    /// <summary>The lexicon as a tab-separated dictionary.</summary>
    public string LexiconText() => string.Concat(Lexicon.OrderBy(word => word.Key, StringComparer.Ordinal)
        .SelectMany(word => word.Value, (word, way) => SpreadsheetCell.Row(word.Key, string.Join(' ', way)) + "\n"));

    public int[][] Spell(string word) =>
        Array.ConvertAll(Lexicon[Spelling.Fold(word)], way => Array.ConvertAll(way, Find));
}
