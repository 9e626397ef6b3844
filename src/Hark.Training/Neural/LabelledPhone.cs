using Hark.Core.Acoustics;

namespace Hark.Training.Neural;

/// <summary>A phone of a recording, or a pause, as its labels show it.</summary>
/// <param name="Phone">Which it is.</param>
/// <param name="Position">In its word. A pause is inside none.</param>
/// <param name="Start">Its first frame.</param>
/// <param name="End">The frame after its last.</param>
/// <param name="Middle">The frame halfway through its middle state, if it has one.</param>
internal readonly record struct LabelledPhone(int Phone, WordPosition Position, int Start, int End, int? Middle)
{
    /// <summary>All of a recording's, end to end.</summary>
    public static LabelledPhone[] In(Labels labels, StateMap map)
    {
        ushort[] states = labels.States;
        HashSet<int> starts = [.. labels.Words.Select(word => word.Start.Value)];
        HashSet<int> ends = [.. labels.Words.Select(word => word.End.Value)];
        bool GoesOn(int frame) => frame < states.Length && !starts.Contains(frame) && !ends.Contains(frame)
            && map.PhoneOf[states[frame]] == map.PhoneOf[states[frame - 1]]
            && map.PlaceOf[states[frame]] >= map.PlaceOf[states[frame - 1]];

        var phones = new List<LabelledPhone>();
        for (int start = 0, end; start < states.Length; start = end)
        {
            for (end = start + 1; GoesOn(end); end++)
            {
            }

            int[] steady = [.. Enumerable.Range(start, end - start).Where(frame => map.PlaceOf[states[frame]] == 1)];
            WordPosition position =
                (starts.Contains(start) ? WordPosition.First : 0) | (ends.Contains(end) ? WordPosition.Last : 0);
            phones.Add(new(
                map.PhoneOf[states[start]], position, start, end, steady is [] ? null : steady[steady.Length / 2]));
        }

        return [.. phones];
    }
}
