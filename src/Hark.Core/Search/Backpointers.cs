using Hark.Core.Numerics;

namespace Hark.Core.Search;

/// <summary>A path that ends in a node in the current frame.</summary>
internal struct Token
{
    public int Node, History, Cost;

    /// <summary>Its latest step in the <see cref="Backpointers"/>.</summary>
    public int Step;
}

/// <summary>The start of a phone on some path.</summary>
/// <param name="Arc">The arc taken into the phone.</param>
/// <param name="Frame">The phone's first frame.</param>
/// <param name="CostBefore">The path's cost before the arc.</param>
/// <param name="Previous">The step before, or <see cref="Backpointers.None"/>.</param>
internal readonly record struct Backpointer(int Arc, int Frame, int CostBefore, int Previous);

/// <summary>The steps behind all tokens, in a fixed array that is swept of the steps of dead ones.</summary>
internal sealed class Backpointers(int capacity)
{
    public const int None = -1;

    private readonly Backpointer[] _steps = Reserve.Array<Backpointer>(capacity);
    private readonly int[] _moved = Reserve.Array<int>(capacity);
    private int _count, _sweepAt;

    public bool IsFull => _count == _steps.Length;

    public Backpointer this[int index] => _steps[index];

    public void Clear() => (_count, _sweepAt) = (0, 0);

    public int Add(Backpointer step)
    {
        _steps[_count] = step;
        return _count++;
    }

    /// <summary>Now and then, drops the steps that these tokens do not lead back to, and renumbers the rest.</summary>
    public void Sweep(Span<Token> tokens)
    {
        // Waiting until the garbage outweighs the work keeps sweeping cheap, and the used part of the array small.
        if (_count < Math.Min(_sweepAt + (4 * tokens.Length) + 4096, _steps.Length * 3 / 4))
        {
            return;
        }

        const int Live = 0;
        _moved.AsSpan(0, _count).Fill(None);
        foreach (Token token in tokens)
        {
            for (int step = token.Step; step != None && _moved[step] != Live; step = _steps[step].Previous)
            {
                _moved[step] = Live;
            }
        }

        int kept = 0;
        for (int i = 0; i < _count; i++)
        {
            if (_moved[i] == Live)
            {
                _steps[kept] = _steps[i] with { Previous = Moved(_steps[i].Previous) };
                _moved[i] = kept++;
            }
        }

        foreach (ref Token token in tokens)
        {
            token.Step = Moved(token.Step);
        }

        (_count, _sweepAt) = (kept, 2 * kept);
    }

    private int Moved(int step) => step == None ? None : _moved[step];
}
