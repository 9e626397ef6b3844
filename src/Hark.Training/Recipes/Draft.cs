using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.Core.Storage;
using Hark.Training.Estimation;
using Hark.Training.Models;
using Hark.Training.Units;

namespace Hark.Training.Recipes;

/// <summary>A model in training: all that one step hands to the next. Immutable.</summary>
/// <param name="Set">Its shape.</param>
/// <param name="States">Each tied state's mixture.</param>
/// <param name="Stays">Each tied state's chance of staying.</param>
/// <param name="Occupancy">Each tied state's frames in the latest pass.</param>
/// <param name="Misfits">The recordings, by rising index, that do not match their transcripts.</param>
internal sealed record Draft(HmmSet Set, Mixture[] States, float[] Stays, double[] Occupancy, int[] Misfits)
{
    public MixtureParameters Mixtures => Mixture.ToParameters(States);

    public bool IsMisfit(int recording) => Array.BinarySearch(Misfits, recording) >= 0;

    public static Draft Read(SectionReader section, UnitSelection selection)
    {
        Inventory units = section.Flag() ? selection.Final : selection.First;
        ContextClasses classes = section.Flag() ? ContextClasses.Of(units) : ContextClasses.None(units);
        var set = new HmmSet(units, classes, Arrays.Of(units.SlotCount, _ => StateTree.Read(section, classes.Count)));
        IEnumerable<int> leaves = set.Trees.SelectMany(tree => tree.States);
        section.Require(leaves.SequenceEqual(Enumerable.Range(0, set.StateCount)), "the trees are not valid");
        int dimensions = selection.Recordings[0].Dimensions;
        float[] Floats(int count, float min, float max) => Arrays.Of(count, _ => section.Float(min, max));
        Mixture[] states = Arrays.Of(set.StateCount, _ =>
        {
            float[] weights = Floats(section.Int(1, MixtureTable.MaxCodebookGaussians), float.Epsilon, 1);
            return new Mixture(
                Arrays.Of(weights.Length, _ =>
                    new Gaussian(Floats(dimensions, -1e6f, 1e6f), Floats(dimensions, 1e-9f, 1e12f))),
                weights);
        });
        float[] stays = Floats(states.Length, 0.01f, 0.99f);
        double[] occupancy = section.Table<double>(states.Length).Span.ToArray();
        section.Require(Array.TrueForAll(occupancy, frames => frames is >= 0 and < 1e12), "a count is out of range");
        return new Draft(set, states, stays, occupancy, section.Table<int>().Span.ToArray());
    }

    public SectionWriter Write(SectionWriter section, UnitSelection selection)
    {
        section.Flag(Set.Units == selection.Final).Flag(Set.Classes.Count > 1);
        Array.ForEach(Set.Trees, tree => tree.Write(section));
        void Floats(IEnumerable<float> values) => _ = values.Aggregate(section, (writer, value) => writer.Float(value));
        foreach ((Gaussian[] gaussians, float[] weights) in States)
        {
            section.Int(weights.Length);
            Floats(weights.Concat(gaussians.SelectMany(gaussian => gaussian.Mean.Concat(gaussian.Variance))));
        }

        Floats(Stays);
        return section.Table<double>(Occupancy).Table<int>(Misfits);
    }
}
