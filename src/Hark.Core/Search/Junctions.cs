namespace Hark.Core.Search;

/// <summary>Where two words meet.</summary>
/// <param name="State">The word graph's state.</param>
/// <param name="Left">The context that the word before gives.</param>
/// <param name="Right">The context that it was spelt for.</param>
/// <param name="IsShared">
/// Whether it is entered from other junctions, and holds the rest of their <see cref="Closure"/>.
/// </param>
internal readonly record struct Meeting(int State, int Left, int Right, bool IsShared = false);

/// <summary>
/// The junctions of a search graph under construction: one for each meeting, made when first asked for.
/// </summary>
internal sealed class Junctions(NodeStore store, int stateCount)
{
    // Each state's junctions are a chain, newest first. Entries are counted from 1, so that 0 ends a chain.
    private readonly List<(Meeting Meeting, int Node, int Older)> _entries = new((3 * stateCount) + 1) { default };
    private readonly int[] _newest = new int[stateCount], _newestFilled = new int[stateCount];

    // A hub's chain is too long to search.
    private readonly Dictionary<Meeting, int> _ofHubs = [];

    public int NodeOf(Meeting meeting, bool isHub)
    {
        int entry = isHub ? _ofHubs.GetValueOrDefault(meeting) : _newest[meeting.State];
        while (entry != 0 && _entries[entry].Meeting != meeting)
        {
            entry = _entries[entry].Older;
        }

        if (entry == 0)
        {
            _entries.Add((meeting, store.AddJunction(), _newest[meeting.State]));
            entry = _newest[meeting.State] = _entries.Count - 1;
            _ = isHub && _ofHubs.TryAdd(meeting, entry);
        }

        return _entries[entry].Node;
    }

    /// <summary>Each junction once, those of a state together as far as may be. More may be made meanwhile.</summary>
    public IEnumerable<(Meeting Meeting, int Node)> Unfilled()
    {
        for (int next = 1; next < _entries.Count; next++)
        {
            for (int state = _entries[next].Meeting.State; _newestFilled[state] != _newest[state];)
            {
                (int filled, _newestFilled[state]) = (_newestFilled[state], _newest[state]);
                for (int entry = _newest[state]; entry != filled; entry = _entries[entry].Older)
                {
                    yield return (_entries[entry].Meeting, _entries[entry].Node);
                }
            }
        }
    }
}
