using System.Runtime.InteropServices;
using Hark.Core.Acoustics;
using Hark.Core.Numerics;

namespace Hark.Core.Search;

/// <summary>One form of a phone, and where a token goes when it leaves that form.</summary>
internal readonly record struct UnitChoice(int Unit, Arc[] Exits);

/// <summary>
/// Spells out the forms of a phone as HMM states. Forms that start with the same tied states share them, and each
/// state charges the least that its exits will cost, so that the beam sees grammar weights early.
/// </summary>
internal sealed class UnitExpander(PhoneSet phones, NodeStore store)
{
    private readonly List<Arc> _arcs = [], _entries = [];

    // For each state of each choice: its node, and the cost charged before it.
    private (int Node, int Charged)[] _placed = [];

    /// <summary>The arcs that enter the phone. A way through a unit that takes no frame is left out.</summary>
    public Arc[] Expand(int phone, Span<UnitChoice> choices, int label, int penalty)
    {
        // Units are numbered in the order of their topologies and states, so those with a common start end up together.
        Span<UnitChoice> rest = choices;
        rest.Sort(static (a, b) => a.Unit - b.Unit);
        _entries.Clear();
        while (!rest.IsEmpty)
        {
            int count = Alike(rest, 0);
            ExpandTopology(phone, rest[..count], label, penalty);
            rest = rest[count..];
        }

        return [.. _entries];
    }

    private void ExpandTopology(int phone, ReadOnlySpan<UnitChoice> choices, int label, int penalty)
    {
        Topology topology = phones.TopologyOf(choices[0].Unit);
        ReadOnlySpan<ushort> firstStates = phones.StatesOf(choices[0].Unit);
        if (_placed.Length < topology.States * choices.Length)
        {
            _placed = new (int, int)[2 * topology.States * choices.Length];
        }

        for (int state = topology.States - 1; state >= 0; state--)
        {
            for (int first = 0, count; first < choices.Length; first += count)
            {
                count = Alike(choices[first..], state + 1);
                int charged = LeastExit(choices.Slice(first, count));
                _arcs.Clear();
                AddSteps(_arcs, topology, state, choices.Length, first..(first + count), -charged, Arc.Within);
                AddExits(topology[state, topology.States], choices.Slice(first, count), charged);
                int tied = (first == 0 ? firstStates : phones.StatesOf(choices[first].Unit))[state];
                int node = store.AddState(tied, phone, topology[state, state], CollectionsMarshal.AsSpan(_arcs));
                _placed.AsSpan((state * choices.Length) + first, count).Fill((node, charged));
            }
        }

        AddSteps(_entries, topology, Topology.Entry, choices.Length, .., penalty, label);
    }

    private void AddSteps(
        List<Arc> arcs, Topology topology, int from, int choices, Range group, int extraCost, int label)
    {
        for (int to = from + 1; to < topology.States; to++)
        {
            if (topology[from, to] == Cost.Never)
            {
                continue;
            }

            foreach ((int node, int charged) in _placed.AsSpan(to * choices, choices)[group])
            {
                var arc = new Arc(node, topology[from, to] + charged + extraCost, label);
                if (arcs.Count == 0 || arcs[^1] != arc)
                {
                    arcs.Add(arc);
                }
            }
        }
    }

    private void AddExits(int exitCost, ReadOnlySpan<UnitChoice> choices, int charged)
    {
        foreach (UnitChoice choice in exitCost == Cost.Never ? [] : choices)
        {
            foreach (Arc exit in choice.Exits)
            {
                _arcs.Add(exit with { Cost = exit.Cost + exitCost - charged });
            }
        }
    }

    private static int LeastExit(ReadOnlySpan<UnitChoice> choices)
    {
        int least = Cost.Max;
        foreach (UnitChoice choice in choices)
        {
            foreach (Arc exit in choice.Exits)
            {
                least = Math.Min(least, exit.Cost);
            }
        }

        return least;
    }

    // How many choices, from the first, have its topology and its first few states.
    private int Alike(ReadOnlySpan<UnitChoice> choices, int states)
    {
        int first = choices[0].Unit, count = 1;
        while (count < choices.Length && (choices[count].Unit == first
            || (phones.TopologyOf(choices[count].Unit) == phones.TopologyOf(first)
                && phones.StatesOf(choices[count].Unit).StartsWith(phones.StatesOf(first)[..states]))))
        {
            count++;
        }

        return count;
    }
}
