namespace Hark.Core.Search;

/// <summary>
/// What a search has found: the best sentence, and the few others that end with it, best first. They stay as they are
/// while the search goes on.
/// </summary>
internal sealed class Hypotheses(int maxFrames)
{
    public const int Most = 3;

    private readonly DecodedPath[] _paths = [new(maxFrames), new(maxFrames), new(maxFrames)];

    public int Count { get; private set; }

    /// <summary>How much less the best sentence costs than the background would.</summary>
    public int Gain { get; private set; }

    /// <summary>The cost of the best path when they ended, finished or not.</summary>
    public int BestCost { get; private set; }

    /// <summary>The frame after the best sentence's last word.</summary>
    public int End { get; private set; }

    public DecodedPath Best => _paths[0];

    public DecodedPath this[int rank] => _paths[rank];

    public void Clear() => Count = 0;

    public void Set(ReadOnlySpan<PathEnd> ends, TokenDecoder decoder, int gain)
    {
        (Count, Gain, BestCost) = (ends.Length, gain, decoder.BestCost);
        for (int i = 0; i < ends.Length; i++)
        {
            decoder.Trace(ends[i], _paths[i]);
        }

        End = ends.IsEmpty ? 0 : Best.Spoken.End;
    }
}
