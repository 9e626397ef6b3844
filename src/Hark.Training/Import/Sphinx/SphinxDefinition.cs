using System.Text;
using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.IO.Text;
using Hark.Training.Models;

namespace Hark.Training.Import.Sphinx;

/// <summary>
/// An <c>mdef</c> file, binary or text: the phones, and the tied states of each triphone that was seen in training.
/// </summary>
internal sealed partial class SphinxDefinition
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
        if (file.Rest.StartsWith("BMDF"u8) || file.Rest.StartsWith("FDMB"u8))
        {
            ReadBinary(file);
        }
        else
        {
            ReadText(TextFile.Decode(file.Rest, path, Encoding.Latin1), path);
        }
    }

    public string[] Names { get; private set; } = [];

    /// <summary>Each phone's unit for contexts that were never seen.</summary>
    public Unit[] WithoutContext { get; private set; } = [];

    public int Silence { get; private set; } = -1;

    public List<int> Noises { get; } = [];

    public int UnitStates { get; private set; }

    public int Topologies { get; private set; }

    public int[] PhoneOfState { get; private set; } = [];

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

    private void ReadBinary(SphinxBinary file)
    {
        file.Take(4);
        file.TellByteOrder(version => version == 1);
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
        Entry[] entries = Arrays.Of(models, _ =>
            new Entry(file.Int(), file.Int(), file.Take(1)[0], file.Take(1)[0], file.Take(1)[0], file.Take(1)[0]));
        file.Int(sequences * UnitStates, sequences * UnitStates, "the length of the state sequences");
        int[] states = Arrays.Of(sequences * UnitStates, _ => file.Short());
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
            if (i < phones)
            {
                AddPhone(phone, unit, isFiller: entry.Kind != 0);
            }
            else
            {
                AddTriphone(phone, entry.Left, entry.Right, entry.Kind, unit);
            }
        }
    }

    private void AddPhone(int phone, Unit unit, bool isFiller)
    {
        Array.ForEach(unit.States, state => PhoneOfState[state] = phone);
        WithoutContext[phone] = unit;
        if (isFiller && phone != Silence)
        {
            Noises.Add(phone);
        }
    }

    private void AddTriphone(int phone, int left, int right, int position, Unit unit)
    {
        Array.ForEach(unit.States, state => PhoneOfState[state] = phone);
        _triphones[(phone, left, right, Positions[position])] = unit;
    }

    private Unit? InAnyPosition(int phone, int left, int right, WordPosition preferred) =>
        _triphones.GetValueOrDefault((phone, left, right, preferred))
        ?? Positions.Select(position => _triphones.GetValueOrDefault((phone, left, right, position)))
            .FirstOrDefault(unit => unit is not null);

    // Kind is a triphone's position in its word, or for a phone with no context, whether it is a filler.
    private readonly record struct Entry(int Sequence, int Topology, byte Kind, byte Phone, byte Left, byte Right);
}
