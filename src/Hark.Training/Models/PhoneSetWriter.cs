using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.Core.Storage;

namespace Hark.Training.Models;

/// <summary>A left-to-right HMM.</summary>
/// <param name="Topology">An index into <see cref="PhoneSetWriter.Topologies"/>.</param>
/// <param name="States">Its tied states.</param>
internal sealed record Unit(int Topology, int[] States);

/// <summary>Gives the unit for a phone between two context classes.</summary>
internal delegate Unit UnitChooser(int phone, int left, int right, WordPosition position);

/// <summary>Describes a model's phones, and writes them as a <see cref="PhoneSet"/> section.</summary>
internal sealed class PhoneSetWriter
{
    public required IReadOnlyList<string> Names { get; init; }

    /// <summary>Silence, then any noises.</summary>
    public required IReadOnlyList<int> Fillers { get; init; }

    public bool CrossWord { get; init; } = true;

    /// <summary>
    /// Each phone's class as a left neighbour. Class 0 is a pause; a model with no contexts has no other.
    /// </summary>
    public required IReadOnlyList<int> AsLeft { get; init; }

    /// <summary>Each phone's class as a right neighbour.</summary>
    public required IReadOnlyList<int> AsRight { get; init; }

    /// <summary>Transition probabilities, [from + 1, to], as <see cref="Topology"/> numbers them.</summary>
    public required IReadOnlyList<double[,]> Topologies { get; init; }

    /// <summary>Asked for every context, so it must have an answer for those never seen.</summary>
    public required UnitChooser Choose { get; init; }

    public ReadOnlyMemory<byte> Write()
    {
        int contexts = 1 + Math.Max(AsLeft.Max(), AsRight.Max()), width = Topologies.Max(t => t.GetLength(0));
        var units = new Numbering();
        var rows = new Numbering();
        ushort[] rowOfContext =
        [
            .. from phone in Enumerable.Range(0, Names.Count)
               from position in Enumerable.Range(0, PhoneSet.Positions)
               from left in Enumerable.Range(0, contexts)
               select rows.Of([.. Enumerable.Range(0, contexts).Select(right =>
                   units.Of(Pack(Choose(phone, left, right, (WordPosition)position), width)))]),
        ];

        // The network builder finds units that start alike by their being numbered in order.
        ushort[][] sorted =
            [.. units.Items.Order(Comparer<ushort[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b)))];
        ushort[] rank = new ushort[sorted.Length];
        for (int i = 0; i < sorted.Length; i++)
        {
            rank[units.Of(sorted[i])] = (ushort)i;
        }

        var section = new SectionWriter()
            .Texts([.. Names]).Table<ushort>(Narrow(Fillers)).Flag(CrossWord)
            .Int(contexts).Table<ushort>(Narrow(AsLeft)).Table<ushort>(Narrow(AsRight))
            .Table<ushort>(rowOfContext)
            .Table<ushort>([.. rows.Items.SelectMany(row => row).Select(unit => rank[unit])])
            .Int(Topologies.Count);
        foreach (double[,] topology in Topologies)
        {
            section.Int(topology.GetLength(0) - 1)
                .Table<ushort>(Narrow(topology.Cast<double>().Select(Cost.FromProbability)));
        }

        return section.Int(width).Table<ushort>([.. sorted.SelectMany(unit => unit)]).Bytes;
    }

    private static ushort[] Pack(Unit unit, int width) =>
        Narrow([unit.Topology, .. unit.States, .. new int[width - 1 - unit.States.Length]]);

    private static ushort[] Narrow(IEnumerable<int> values) => [.. values.Select(value => checked((ushort)value))];

    // Numbers distinct sequences in the order in which they come.
    private sealed class Numbering : IEqualityComparer<ushort[]>
    {
        private readonly OrderedDictionary<ushort[], ushort> _numbers;

        public Numbering() => _numbers = new(this);

        public IEnumerable<ushort[]> Items => _numbers.Keys;

        public ushort Of(ushort[] item)
        {
            if (!_numbers.TryGetValue(item, out ushort number))
            {
                _numbers[item] = number = _numbers.Count < ushort.MaxValue
                    ? (ushort)_numbers.Count
                    : throw new HarkException(
                        null, $"the model has more than {ushort.MaxValue} distinct HMMs or rows of contexts.");
            }

            return number;
        }

        public bool Equals(ushort[]? x, ushort[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(ushort[] obj) => obj.Aggregate(0, (hash, value) => (hash * 31337) + value);
    }
}
