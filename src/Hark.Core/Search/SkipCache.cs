namespace Hark.Core.Search;

/// <summary>
/// Remembers which tokens have passed each shared junction in this frame. One that comes later with the same history
/// and no lower cost can win nowhere beyond, so a run of optional words is walked about once, and not once for each
/// token. Forgetting costs only time. Never allocates.
/// </summary>
internal sealed class SkipCache
{
    private const int Bits = 12;

    private readonly Passage[] _passages = new Passage[1 << Bits];
    private long _frame;

    public void Clear() => _frame++;

    public bool IsBestYet(int junction, int history, int cost)
    {
        ref Passage last = ref _passages[(((uint)history * 0x85EBCA77) + (uint)junction) * 0x9E3779B1 >> (32 - Bits)];
        if (last.Frame == _frame && last.Junction == junction && last.History == history && last.Cost <= cost)
        {
            return false;
        }

        last = new Passage(_frame, junction, history, cost);
        return true;
    }

    private readonly record struct Passage(long Frame, int Junction, int History, int Cost);
}
