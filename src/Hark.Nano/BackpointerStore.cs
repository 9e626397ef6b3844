namespace Hark.Nano;

/// <summary>
/// Where each unit on the tokens' paths began, in fixed arrays that are swept of the steps of dead paths.
/// </summary>
internal sealed class BackpointerStore
{
    public const int None = -1;

    private readonly short[] _labels, _frames, _previous, _moved;
    private readonly int[] _costs;
    private int _count;

    public BackpointerStore(int capacity)
    {
        _labels = new short[capacity];
        _frames = new short[capacity];
        _previous = new short[capacity];
        _moved = new short[capacity];
        _costs = new int[capacity];
    }

    public int Free => _labels.Length - _count;

    /// <summary>The label of the arc into the unit.</summary>
    public int Label(int step) => _labels[step];

    /// <summary>The unit's first frame.</summary>
    public int Frame(int step) => _frames[step];

    /// <summary>The path's cost before that frame.</summary>
    public int CostBefore(int step) => _costs[step];

    public int Previous(int step) => _previous[step];

    public void Clear() => _count = 0;

    public int Add(int label, int frame, int costBefore, int previous)
    {
        _labels[_count] = (short)label;
        _frames[_count] = (short)frame;
        _costs[_count] = costBefore;
        _previous[_count] = (short)previous;
        return _count++;
    }

    /// <summary>Drops the steps that these do not lead back to, renumbers the rest, and gives the work done.</summary>
    public int Sweep(short[] steps, int count)
    {
        const int Dead = 0, Live = 1;
        Array.Clear(_moved, 0, _count);
        for (int i = 0; i < count; i++)
        {
            for (int step = steps[i]; step != None && _moved[step] == Dead; step = _previous[step])
            {
                _moved[step] = Live;
            }
        }

        int before = _count;
        _count = 0;
        for (int step = 0; step < before; step++)
        {
            if (_moved[step] == Live)
            {
                _moved[step] = (short)Add(_labels[step], _frames[step], _costs[step], Moved(_previous[step]));
            }
        }

        for (int i = 0; i < count; i++)
        {
            steps[i] = (short)Moved(steps[i]);
        }

        return before + (2 * (count + _count));
    }

    private int Moved(int step) => step == None ? None : _moved[step];
}
