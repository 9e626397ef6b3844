using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.Training.Estimation;

namespace Hark.Training.Units;

/// <summary>
/// Makes a tree's questions from the speech itself, so that any phone set in any language has them: phones that sound
/// alike at an edge are merged, pair by pair, and each group that forms on the way is a question.
/// </summary>
internal static class Questions
{
    /// <param name="units">The model's units.</param>
    /// <param name="classes">Their classes as neighbours.</param>
    /// <param name="slots">The frames of each slot.</param>
    /// <param name="floor">The least variances.</param>
    public static Question[] From(Inventory units, ContextClasses classes, Moments[] slots, float[] floor)
    {
        // Both the state that touches the neighbour and the one behind it tell what a phone does to it.
        IEnumerable<Question> About(ContextPart part, int[] classOfUnit) =>
            from depth in Enumerable.Range(0, 2)
            let sounds = Arrays.Of(classes.Count, sound => Moments.Pool(
                from unit in Enumerable.Range(0, classOfUnit.Length)
                where classOfUnit[unit] == sound
                let inward = part == ContextPart.Left ? units.SlotsOf(unit).Reverse() : units.SlotsOf(unit)
                select slots[inward.Take(depth + 1).Last()],
                floor.Length))
            from values in Groups(sounds, floor)
            select new Question(part, values);

        Question At(Func<WordPosition, bool> holds) =>
            new(ContextPart.Position, Arrays.Of(PhoneSet.Positions, position => holds((WordPosition)position)));

        // Of questions that split the seen contexts alike the first wins, and a broad one serves unseen contexts best.
        return
        [
            .. About(ContextPart.Left, classes.AsLeft).Concat(About(ContextPart.Right, classes.AsRight))
                .DistinctBy(question => (question.Part, string.Concat(question.Values)))
                .OrderByDescending(
                    question => Math.Min(question.Values.Count(yes => yes), question.Values.Count(yes => !yes))),
            At(position => position.HasFlag(WordPosition.First)),
            At(position => position.HasFlag(WordPosition.Last)),
            At(position => position == WordPosition.Alone),
            At(position => position == WordPosition.Inside),
        ];
    }

    private static IEnumerable<bool[]> Groups(Moments[] sounds, float[] floor)
    {
        // Each phone counts the same, or the rare ones would all be merged first, whatever they sound like.
        List<Group> groups = [];
        foreach ((int sound, Moments frames) in sounds.Index().Where(sound => sound.Item.Count > 0))
        {
            var scaled = new Moments(floor.Length);
            scaled.Add(frames, 1 / frames.Count);
            groups.Add(
                new Group(Arrays.Of(sounds.Length, other => other == sound), scaled, scaled.LogLikelihood(floor)));
            yield return groups[^1].Members;
        }

        var merges = new PriorityQueue<(Group First, Group Second, Group Both), double>();
        for (int i = 0; i < groups.Count; i++)
        {
            Offer(groups[i], groups.Take(i));
        }

        while (groups.Count > 2 && merges.Dequeue() is var (first, second, both))
        {
            if (groups.Contains(first) && groups.Contains(second))
            {
                groups.RemoveAll(group => group == first || group == second);
                Offer(both, groups);
                groups.Add(both);
                yield return both.Members;
            }
        }

        void Offer(Group one, IEnumerable<Group> others)
        {
            foreach (Group other in others)
            {
                var frames = Moments.Pool([one.Frames, other.Frames], floor.Length);
                var both = new Group(
                    [.. one.Members.Zip(other.Members, (a, b) => a || b)], frames, frames.LogLikelihood(floor));
                merges.Enqueue((one, other, both), one.LogLikelihood + other.LogLikelihood - both.LogLikelihood);
            }
        }
    }

    private sealed record Group(bool[] Members, Moments Frames, double LogLikelihood);
}
