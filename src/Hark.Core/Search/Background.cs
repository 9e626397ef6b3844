using Hark.Core.Acoustics;
using Hark.Core.Numerics;

namespace Hark.Core.Search;

/// <summary>
/// The path that takes every frame for silence or for talk that is no command. A sentence may leave it and join it at
/// any frame, so a command is found inside talk that never pauses. Talk is scored by the last few hundred states of the
/// model, which belong to no phone and cover the sounds of all. Never allocates.
/// </summary>
internal sealed class Background(PhoneSet phones, SearchOptions options, int stateCount, int maxFrames)
{
    // The share of the penalty for talk that other people's pays.
    private const float OthersShare = 0.2f;

    private readonly int _silence = phones.StatesOf(SilentUnit(phones))[0];

    // The least that a pause pays for staying a frame, so that a path gains nothing by waiting in one.
    private readonly int _stayCost = LeastStay(phones.TopologyOf(SilentUnit(phones)));

    // For each frame, the sum of the reference costs before it.
    private readonly int[] _sums = Reserve.Array<int>(maxFrames + 1);
    private int _frames, _reference, _cost;

    /// <summary>The cost of this path so far.</summary>
    public int Total { get; private set; }

    public void Start() => (_frames, Total, _sums[0]) = (0, 0, 0);

    /// <summary>Scores the scorer's current frame, which is the voice in front with a certainty from 0 to 1.</summary>
    public void Score(IAcousticScorer scorer, ReadOnlySpan<int> phoneCosts, float inFront)
    {
        Span<int> silence = stackalloc int[1];
        scorer.Score([_silence], silence);
        int quiet = silence[0] + phoneCosts[phones.Silence], leastPhone = int.MaxValue;
        foreach (int cost in phoneCosts)
        {
            leastPhone = Math.Min(leastPhone, cost);
        }

        int talk = scorer.LeastCost((stateCount - options.BackgroundStates)..stateCount) + leastPhone;
        int penalty = Cost.FromNats(options.TalkPenalty * float.Lerp(OthersShare, 1, inFront));
        (_reference, _cost) = (Math.Min(quiet, talk), Math.Min(quiet, talk + penalty));
    }

    /// <summary>Takes a frame, at the costs that were scored last.</summary>
    public void Advance()
    {
        Total += _cost + _stayCost;
        _sums[_frames + 1] = _sums[_frames++] + _reference;
    }

    /// <summary>How much more a phone costs than whatever fits its frames best.</summary>
    public int Misfit(PhoneSpan phone) => phone.Cost - (_sums[phone.End] - _sums[phone.Start]);

    private static int SilentUnit(PhoneSet phones) =>
        phones.Unit(phones.Silence, PhoneSet.Pause, PhoneSet.Pause, WordPosition.Inside);

    private static int LeastStay(Topology topology)
    {
        int least = Cost.PerNat;
        for (int state = 0; state < topology.States; state++)
        {
            least = Math.Min(least, topology[state, state]);
        }

        return least;
    }
}
