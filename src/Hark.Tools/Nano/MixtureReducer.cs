using Hark.Core.Numerics;

namespace Hark.Tools.Nano;

/// <summary>
/// Cuts mixtures down to a number of Gaussians. Each step takes the merge that loses the least likelihood (Runnalls'
/// bound): of two Gaussians in a state, or of two neighbouring states that are down to one each, which are then tied.
/// </summary>
internal static class MixtureReducer
{
    /// <summary>The mixtures that are left, and for each state the number of its own among them.</summary>
    public static (Component[][] Mixtures, int[] OfState) Reduce(Component[][] states, int mostGaussians)
    {
        List<Group> groups = [.. states.Select(mixture => new Group([.. mixture]))];
        int excess = states.Sum(mixture => mixture.Length) - mostGaussians;
        if (excess > 0)
        {
            Enumerable.Range(0, groups.Count).ToList().ForEach(at => Plan(groups, at));
        }

        for (; excess > 0 && groups.MinBy(group => group.Loss) is { Loss: < double.PositiveInfinity } best; excess--)
        {
            int at = groups.IndexOf(best);
            (Component one, Component other) = best.Pair;
            Component merged = Component.Merge(one, other);
            if (best.Components.Count == 1)
            {
                (best.Components[0], best.States) = (merged, best.States + groups[at + 1].States);
                groups.RemoveAt(at + 1);
            }
            else
            {
                best.Components.Remove(other);
                best.Components[best.Components.IndexOf(one)] =
                    merged with { Weight = Math.Max(Cost.FromProbability(one.Share + other.Share), 0) };
            }

            Plan(groups, at);
            Plan(groups, Math.Max(at - 1, 0));
        }

        return (
            [.. groups.Select(group => group.Components.ToArray())],
            [.. groups.SelectMany((group, number) => Enumerable.Repeat(number, group.States))]);
    }

    private static void Plan(List<Group> groups, int at)
    {
        Group group = groups[at];

        // A word whose states are tied more than in twos loses too much of its course.
        IEnumerable<(Component, Component)> pairs = group.Components is not [var only]
            ? group.Components.SelectMany((one, i) => group.Components.Skip(i + 1).Select(other => (one, other)))
            : group.States == 1 && groups.ElementAtOrDefault(at + 1) is { Components: [var next], States: 1 }
            ? [(only, next)]
            : [];
        (group.Loss, group.Pair) = pairs.Select(pair => (Loss: LossOf(pair.Item1, pair.Item2), pair))
            .DefaultIfEmpty((Loss: double.PositiveInfinity, default)).MinBy(plan => plan.Loss);
    }

    // A bias is the log of a Gaussian's volume.
    private static double LossOf(Component one, Component other)
    {
        int merged = Component.Merge(one, other).Bias;
        return (one.Share * (merged - one.Bias)) + (other.Share * (merged - other.Bias));
    }

    /// <summary>A mixture, how many successive states share it, and the best merge that it offers.</summary>
    private sealed class Group(List<Component> components)
    {
        public List<Component> Components => components;

        public int States { get; set; } = 1;

        public double Loss { get; set; } = double.PositiveInfinity;

        public (Component, Component) Pair { get; set; }
    }
}
