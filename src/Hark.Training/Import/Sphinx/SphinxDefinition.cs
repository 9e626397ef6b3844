using System.Runtime.InteropServices;
using Hark.Core.Acoustics;
using Hark.Training.Models;

namespace Hark.Training.Import.Sphinx;

/// <summary>
/// A binary <c>mdef</c> file: the phones, and the tied states of each triphone that was seen in training.
/// </summary>
internal sealed class SphinxDefinition
{
    // The US English model has 137,000.
    private const int MaxTriphones = 2_000_000;

    // In the order of Sphinx's codes for them.
    private static readonly WordPosition[] Positions =
        [WordPosition.Inside, WordPosition.First, WordPosition.Last, WordPosition.Alone];

    private readonly Dictionary<(int Phone, int Left, int Right, WordPosition Position), Unit> _triphones = [];

    public SphinxDefinition(string path)
    {
        var file = new SphinxBinary(path);
        file.Require(
            file.Rest.StartsWith("BMDF"u8),
            "this is not a binary mdef file; pocketsphinx_mdef_convert makes one from text");
        file.Take(4);
        file.Int(1, 1, "the version");
        file.Take(file.Int());
        int phones = file.Int(1, byte.MaxValue, "the number of phones");
        int models = file.Int(phones, MaxTriphones, "the number of triphones");
        UnitStates = file.Int(1, PhoneSet.MaxUnitStates, "the number of states in a phone");
        file.Int();
        PhoneOfState = new int[file.Int(1, MixtureTable.MaxStates, "the number of tied states")];
        Topologies = file.Int(1, ushort.MaxValue, "the number of transition matrices");
        int sequences = file.Int(1, ushort.MaxValue, "the number of state sequences");
        file.Int(0, 3, "the width of a context");
        int treeNodes = file.Int();
        Silence = file.Int(0, phones - 1, "the silence phone");
        Names = [.. Enumerable.Range(0, phones).Select(_ => file.ZeroEndedText())];
        file.Take(-file.Position & 3);
        file.Take(8L * treeNodes);
        ReadOnlySpan<Entry> entries = MemoryMarshal.Cast<byte, Entry>(file.Take(12L * models));
        file.Int(sequences * UnitStates, sequences * UnitStates, "the length of the state sequences");
        ushort[] stored = MemoryMarshal.Cast<byte, ushort>(file.Take(2L * sequences * UnitStates)).ToArray();
        int[] states = [.. stored.Select(state => (int)state)];
        file.Require(states.Max() < PhoneOfState.Length, "a tied state is out of range");

        WithoutContext = new Unit[phones];
        for (int i = 0; i < entries.Length; i++)
        {
            Entry entry = entries[i];
            int phone = i < phones ? i : entry.Phone;
            file.Require(
                (uint)entry.Sequence < sequences && (uint)entry.Topology < Topologies && phone < phones
                    && entry.Kind < 4,
                "a triphone is not valid");
            var unit = new Unit(
                entry.Topology, states[(entry.Sequence * UnitStates)..((entry.Sequence + 1) * UnitStates)]);
            Array.ForEach(unit.States, state => PhoneOfState[state] = phone);
            if (i >= phones)
            {
                _triphones[(phone, entry.Left, entry.Right, Positions[entry.Kind])] = unit;
                continue;
            }

            WithoutContext[i] = unit;
            if (entry.Kind != 0 && i != Silence)
            {
                Noises.Add(i);
            }
        }
    }

    public string[] Names { get; }

    /// <summary>Each phone's unit for contexts that were never seen.</summary>
    public Unit[] WithoutContext { get; }

    public int Silence { get; }

    public List<int> Noises { get; } = [];

    public int UnitStates { get; }

    public int Topologies { get; }

    public int[] PhoneOfState { get; }

    /// <summary>
    /// The triphone, or the nearest that was seen: in another position, beside silence, or with no context.
    /// </summary>
    public Unit Nearest(int phone, int left, int right, WordPosition position) =>
        InAnyPosition(phone, left, right, position)
        ?? InAnyPosition(
            phone,
            position.HasFlag(WordPosition.First) ? Silence : left,
            position.HasFlag(WordPosition.Last) ? Silence : right,
            position)
        ?? WithoutContext[phone];

    private Unit? InAnyPosition(int phone, int left, int right, WordPosition preferred) =>
        _triphones.GetValueOrDefault((phone, left, right, preferred))
        ?? Positions.Select(position => _triphones.GetValueOrDefault((phone, left, right, position)))
            .FirstOrDefault(unit => unit is not null);

    // Kind is a triphone's position in its word, or for a phone with no context, whether it is a filler.
    private readonly record struct Entry(int Sequence, int Topology, byte Kind, byte Phone, byte Left, byte Right);
}
