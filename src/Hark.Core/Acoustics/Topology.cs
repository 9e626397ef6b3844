using Hark.Core.Numerics;
using Hark.Core.Storage;

namespace Hark.Core.Acoustics;

/// <summary>The transitions of a left-to-right HMM, skips included. Immutable.</summary>
internal sealed class Topology
{
    /// <summary>As the state left, this stands for the way in.</summary>
    public const int Entry = -1;

    private readonly ushort[] _costs;

    public Topology(SectionReader section)
    {
        States = section.Int(1, PhoneSet.MaxUnitStates);
        _costs = section.Table<ushort>((States + 1) * (States + 1)).Span.ToArray();
        section.Require(
            !_costs.AsSpan().ContainsAnyInRange<ushort>(Cost.Max + 1, Cost.Never - 1), "a transition is out of range");
    }

    /// <summary>The number of states. As the state entered, it stands for the way out.</summary>
    public int States { get; }

    /// <summary>A transition's cost, or <see cref="Cost.Never"/>.</summary>
    public int this[int from, int to] => _costs[((from + 1) * (States + 1)) + to];
}
