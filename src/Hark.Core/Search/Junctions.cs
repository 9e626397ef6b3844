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
    private readonly GrowingTable<Entry> _entries = new(12L * stateCount);
    private readonly int[] _newest = new int[stateCount], _newestFilled = new int[stateCount];

    // A hub's chain is too long to search.
    private readonly Dictionary<Meeting, int> _ofHubs = [];

    private Entry this[int entry] => _entries.Items[entry - 1];

    public int NodeOf(Meeting meeting, bool isHub)
    {
        int entry = isHub ? _ofHubs.GetValueOrDefault(meeting) : _newest[meeting.State];
        while (entry != 0 && this[entry].Meeting != meeting)
        {
            entry = this[entry].Older;
        }

        if (entry == 0)
        {
            _entries.Extend(1)[0] = new Entry(meeting, store.AddJunction(), _newest[meeting.State]);
            entry = _newest[meeting.State] = _entries.Count;
            _ = isHub && _ofHubs.TryAdd(meeting, entry);
        }

        return this[entry].Node;
    }

    /// <summary>Each junction once, those of a state together as far as may be. More may be made meanwhile.</summary>
    public IEnumerable<(Meeting Meeting, int Node)> Unfilled()
    {
        for (int next = 1; next <= _entries.Count; next++)
        {
            for (int state = this[next].Meeting.State; _newestFilled[state] != _newest[state];)
            {
                (int filled, _newestFilled[state]) = (_newestFilled[state], _newest[state]);
                for (int entry = _newest[state]; entry != filled; entry = this[entry].Older)
                {
                    yield return (this[entry].Meeting, this[entry].Node);
                }
            }
        }
    }

    private readonly record struct Entry(Meeting Meeting, int Node, int Older);
}
