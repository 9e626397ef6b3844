using Hark.Core.Storage;

namespace Hark.Core.Acoustics;

/// <summary>Where in its word a phone stands.</summary>
[Flags]
internal enum WordPosition
{
    Inside = 0,
    First = 1,
    Last = 2,
    Alone = First | Last,
}

// The section "PHON": which hidden Markov model, or unit, stands for a phone in a context. A "phone" is whatever
// pronunciations are spelled in, so it may be a syllable or a whole word.
//
//   texts[P]            names
//   table u16[F]        the fillers: silence, then noises
//   i32                 1 when contexts reach across words
//   i32 C               classes of context; class 0 is a pause
//   table u16[P], twice each phone's class as the left neighbour, then as the right neighbour
//   table u16[P*4*C]    [phone, position, left class]: a row
//   table u16[rows*C]   [row, right class]: a unit
//   i32 T, then T times i32 N and table u16[(N+1)*(N+1)]
//                       a topology of N states: costs [from + 1, to], where from = -1 enters and to = N leaves
//   i32 W; table u16[units*W]
//                       each unit's topology, then its tied states, padded; units are in ascending order of these
//
// Invariant: every index is in range, and a cost is at most Cost.Max or is Cost.Never.

/// <summary>A model's phones, and the left-to-right HMM of each in every context. Immutable.</summary>
internal sealed class PhoneSet
{
    public const string Tag = "PHON";
    public const int Pause = 0, Positions = 4, MaxUnitStates = 64;

    private readonly ushort[] _asLeft, _asRight;
    private readonly Table<ushort> _rowOfContext, _rows, _units;
    private readonly int _unitWidth;

    public PhoneSet(SectionReader section, int stateCount)
    {
        Names = section.Texts();
        section.Require(Names.Length is > 0 and < ushort.MaxValue, "the number of phones is not valid");
        Fillers = Indices(section, null, Names.Length).Span.ToArray();
        section.Require(Fillers.Length is > 0 and <= 64, "the fillers are not valid");
        CrossWord = section.Flag();
        Contexts = section.Int(1, Names.Length + 1);
        _asLeft = Indices(section, Names.Length, Contexts).Span.ToArray();
        _asRight = Indices(section, Names.Length, Contexts).Span.ToArray();
        _rowOfContext = section.Table<ushort>((long)Names.Length * Positions * Contexts);
        _rows = section.Table<ushort>();
        Topologies = new Topology[section.Int(1, ushort.MaxValue)];
        for (int i = 0; i < Topologies.Length; i++)
        {
            Topologies[i] = new Topology(section);
        }

        _unitWidth = section.Int(2, MaxUnitStates + 1);
        _units = section.Table<ushort>();
        section.Require(
            AllBelow(_rowOfContext.Span, _rows.Length / Contexts) && AllBelow(_rows.Span, UnitCount)
            && UnitsAreValid(stateCount),
            "an index is out of range");
    }

    public string[] Names { get; }

    /// <summary>The phones that are not speech. The first is silence.</summary>
    public ushort[] Fillers { get; }

    public int Silence => Fillers[0];

    /// <summary>When false, a word's edges have a pause for their context, whatever stands beside them.</summary>
    public bool CrossWord { get; }

    /// <summary>The number of context classes.</summary>
    public int Contexts { get; }

    public Topology[] Topologies { get; }

    public int UnitCount => _units.Length / _unitWidth;

    public bool IsFiller(int phone) => Fillers.AsSpan().Contains((ushort)phone);

    /// <summary>The context that a phone gives to the one after it.</summary>
    public int AsLeft(int phone) => _asLeft[phone];

    /// <summary>The context that a phone gives to the one before it.</summary>
    public int AsRight(int phone) => _asRight[phone];

    /// <summary>The unit for a phone between two context classes.</summary>
    public int Unit(int phone, int left, int right, WordPosition position) =>
        _rows[(_rowOfContext[(((phone * Positions) + (int)position) * Contexts) + left] * Contexts) + right];

    public Topology TopologyOf(int unit) => Topologies[_units[unit * _unitWidth]];

    public ReadOnlySpan<ushort> StatesOf(int unit) =>
        _units.Span.Slice((unit * _unitWidth) + 1, TopologyOf(unit).States);

    private static Table<ushort> Indices(SectionReader section, int? length, int limit)
    {
        Table<ushort> table = section.Table<ushort>(length);
        section.Require(AllBelow(table.Span, limit), "an index is out of range");
        return table;
    }

    private static bool AllBelow(ReadOnlySpan<ushort> indices, int limit) =>
        limit > ushort.MaxValue || !indices.ContainsAnyInRange((ushort)limit, ushort.MaxValue);

    private bool UnitsAreValid(int stateCount)
    {
        ReadOnlySpan<ushort> units = _units.Span;
        for (; units.Length >= _unitWidth; units = units[_unitWidth..])
        {
            if (units[0] >= Topologies.Length || Topologies[units[0]].States >= _unitWidth
                || !AllBelow(units[1.._unitWidth], stateCount))
            {
                return false;
            }
        }

        return units.IsEmpty;
    }
}
