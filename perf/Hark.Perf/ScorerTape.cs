using Hark.Core.Acoustics;

namespace Hark.Perf;

/// <summary>Records what a search asks a scorer, so that each of them can be timed without the other.</summary>
internal sealed class ScorerTape : IAcousticScorer
{
    private readonly List<(float[]? NewFrame, int[] States, int[] Costs)> _calls = [];
    private IAcousticScorer? _recorded;
    private float[]? _newFrame;
    private int _played;

    public void Record(IAcousticScorer scorer, Action search)
    {
        _recorded = scorer;
        search();
        _recorded = null;
    }

    public void Rewind() => _played = 0;

    public void AskAgain(IAcousticScorer scorer)
    {
        foreach ((float[]? newFrame, int[] states, int[] costs) in _calls)
        {
            if (newFrame is not null)
            {
                scorer.SetFrame(newFrame);
            }

            scorer.Score(states, costs);
        }
    }

    public void SetFrame(ReadOnlySpan<float> features)
    {
        _recorded?.SetFrame(features);
        _newFrame = _recorded is null ? null : features.ToArray();
    }

    public void Score(ReadOnlySpan<int> states, Span<int> costs)
    {
        if (_recorded is null)
        {
            _calls[_played++].Costs.CopyTo(costs);
            return;
        }

        _recorded.Score(states, costs);
        _calls.Add((_newFrame, states.ToArray(), costs.ToArray()));
        _newFrame = null;
    }

    public int LeastCost() => throw new NotSupportedException("The search does not ask for the least cost.");
}
