using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.Core.Storage;
using Hark.Training.Estimation;
using Hark.Training.Models;

namespace Hark.Training.Units;

/// <summary>The shape of a model: its units, and the tied state of each slot in each context. Immutable.</summary>
internal sealed class HmmSet
{
    // Penalties for words and phones would be much the same on every path through a transcript.
    private static readonly SearchOptions Penalties = new()
    {
        WordPenalty = 0,
        PhonePenalty = 0,
        SilencePenalty = 2,
        NoisePenalty = 3,
    };

    private readonly Lazy<PhoneSet> _skeleton;

    /// <summary>A set with no contexts, whose tied states are its slots.</summary>
    public HmmSet(Inventory units)
        : this(
            units, ContextClasses.None(units), Arrays.Of<StateTree>(units.SlotCount, slot => new StateTree.Leaf(slot)))
    {
    }

    /// <summary>A set with a tree for each slot. Tied states must be numbered through the trees in order.</summary>
    public HmmSet(Inventory units, ContextClasses classes, StateTree[] trees)
    {
        (Units, Classes, Trees) = (units, classes, trees);
        SlotOfState = [.. trees.SelectMany((tree, slot) => tree.States.Select(_ => slot))];
        if (StateCount > MixtureTable.MaxStates)
        {
            throw new HarkException(
                null,
                $"the units need {StateCount} states, over the limit of {MixtureTable.MaxStates}. Use smaller units.");
        }

        _skeleton = new(() =>
            new PhoneSet(new SectionReader(Describe(null).Write(), "the model in training", PhoneSet.Tag), StateCount));
    }

    public Inventory Units { get; }

    public ContextClasses Classes { get; }

    public StateTree[] Trees { get; }

    public int[] SlotOfState { get; }

    public int StateCount => SlotOfState.Length;

    /// <summary>
    /// A transcript's trellis, whose weights leave out the chances of staying, so that it outlasts them.
    /// </summary>
    public Trellis TrellisOf(string[] words) =>
        new(Trellis.Network(words, Array.ConvertAll(words, Units.Spell), _skeleton.Value, Penalties));

    /// <summary>The likeliest chance of staying in each tied state. Those of one slot share it.</summary>
    public float[] ReestimateStays(double[] occupancy, double[] stayed)
    {
        // A trace of a frame settles the slots that were never visited.
        double[] frames = Arrays.Of(Units.SlotCount, _ => 1e-3), stays = Arrays.Of(Units.SlotCount, _ => 6e-4);
        foreach ((int state, int slot) in SlotOfState.Index())
        {
            (frames[slot], stays[slot]) = (frames[slot] + occupancy[state], stays[slot] + stayed[state]);
        }

        return Array.ConvertAll(SlotOfState, slot => (float)Math.Clamp(stays[slot] / frames[slot], 0.1, 0.98));
    }

    /// <summary>The phone set with each tied state's chance of staying, or with staying and leaving free.</summary>
    public PhoneSetWriter Describe(float[]? stays)
    {
        StateTree[][] trees =
            Arrays.Of(Units.Units.Length, unit => Units.SlotsOf(unit).Select(slot => Trees[slot]).ToArray());
        return new PhoneSetWriter
        {
            Names = Array.ConvertAll(Units.Units, unit => unit.Name),
            Fillers = [.. Enumerable.Range(0, Inventory.Fillers)],
            AsLeft = Classes.AsLeft,
            AsRight = Classes.AsRight,
            Topologies = Arrays.Of(
                trees.Length, unit => Topology(Units.Units[unit], place => stays?[trees[unit][place].States.First()])),
            Choose = (unit, left, right, position) =>
                new Unit(unit, Array.ConvertAll(trees[unit], tree => tree.Find(new Context(left, right, position)))),
        };
    }

    private static double[,] Topology(UnitShape unit, Func<int, float?> stayAt)
    {
        double[,] chances = new double[unit.States + 1, unit.States + 1];
        chances[0, 0] = 1;
        for (int from = 0; from < unit.States; from++)
        {
            double leave = 1 - (stayAt(from) ?? 0), skip = from + 2 < unit.States ? unit.Skip : 0;
            chances[from + 1, from] = stayAt(from) ?? 1;
            chances[from + 1, from + 1] = leave * (1 - skip);
            if (skip > 0)
            {
                chances[from + 1, from + 2] = leave * skip;
            }
        }

        return chances;
    }
}
