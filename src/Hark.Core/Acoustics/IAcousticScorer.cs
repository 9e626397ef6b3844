using Hark.Core.Numerics;

namespace Hark.Core.Acoustics;

/// <summary>All that the search knows of acoustics: the cost of a frame in a tied state.</summary>
internal interface IAcousticScorer
{
    /// <summary>From now on, ignores what a projection drops, if this scorer can. It may allocate.</summary>
    void Project(Projection? projection)
    {
    }

    /// <summary>Makes these features the current frame.</summary>
    void SetFrame(ReadOnlySpan<float> features);

    /// <summary>The same with the speech network's embedding, which only some scorers use.</summary>
    void SetFrame(ReadOnlySpan<float> features, ReadOnlySpan<short> embedding) => SetFrame(features);

    /// <summary>
    /// Sets costs[i] to the <see cref="Cost"/> of the current frame in states[i], 0 to <see cref="Cost.Max"/>.
    /// </summary>
    void Score(ReadOnlySpan<int> states, Span<int> costs);

    /// <summary>The cost of the current frame in the state that suits it best.</summary>
    int LeastCost();

    /// <summary>The same among a run of states.</summary>
    int LeastCost(Range states)
    {
        Span<int> cost = stackalloc int[1];
        int least = int.MaxValue;
        for (int state = states.Start.Value; state < states.End.Value; state++)
        {
            Score([state], cost);
            least = Math.Min(least, cost[0]);
        }

        return least;
    }

    /// <summary>The same among the states that are most like this one, which may be much quicker to find.</summary>
    int LeastCostNear(int state) => LeastCost();
}
