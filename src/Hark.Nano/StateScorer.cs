using Hark.Core.Numerics;

namespace Hark.Nano;

/// <summary>Scores tied states, with the same bits as the core's Gaussian scorer. Each is scored once a row.</summary>
internal sealed class StateScorer
{
    public const int MaxStates = 2000, MaxGaussians = 256, BiasLowBits = 12, LogAddLength = 16;

    // Before a Gaussian's means and sharpnesses come the two halves of its bias, and its weight.
    private const int GaussianHeader = 3;

    // From 1/1024 nat to the 1/8 nat of a cost.
    private const int DistanceShift = 7, MaxWeight = 255;

    private readonly short[] _bundle;
    private readonly int _dimensions, _ceiling, _logAdd, _firstGaussians, _gaussians;

    // Each state's cost plus one, or zero until it is scored.
    private readonly short[] _known;
    private readonly int[] _nearestCosts, _nearestWeights;
    private short[] _features;

    /// <summary>
    /// Reads how many Gaussians of a state are mixed; the most that the nearest can cost; the table for adding
    /// probabilities; the number of states; each one's first Gaussian, and the end of the last; then the Gaussians.
    /// </summary>
    public StateScorer(BundleReader reader, int dimensions)
    {
        _bundle = _features = reader.Words;
        _dimensions = dimensions;
        _nearestCosts = new int[reader.Next(1, MaxGaussians) + 1];
        _nearestWeights = new int[_nearestCosts.Length];
        _ceiling = reader.Next(0, Cost.Max);
        _logAdd = reader.Table(LogAddLength);
        _known = new short[reader.Next(1, MaxStates)];
        _firstGaussians = reader.Table(1, 0, 0);
        int count = 0;
        for (int state = 0; state < States; state++)
        {
            count = reader.Next(count + 1, count + MaxGaussians);
        }

        _gaussians = reader.Table(count * (GaussianHeader + (2 * dimensions)));
        MostOperations = count * 2 * dimensions;
    }

    public int States => _known.Length;

    /// <summary>The work of scoring every state once.</summary>
    public int MostOperations { get; }

    /// <summary>The work done since this was last set.</summary>
    public int Operations { get; set; }

    public void SetFeatures(short[] features)
    {
        _features = features;
        Array.Clear(_known, 0, _known.Length);
    }

    public int Score(int state)
    {
        int known = _known[state];
        if (known == 0)
        {
            known = Mix(FindNearest(state)) + 1;
            _known[state] = (short)known;
        }

        return known - 1;
    }

    // Sorts the nearest Gaussians into place, the earlier first among equals, and says how many there are.
    private int FindNearest(int state)
    {
        int first = _bundle[_firstGaussians + state], end = _bundle[_firstGaussians + state + 1], found = 0;
        for (int gaussian = first; gaussian < end; gaussian++)
        {
            int at = _gaussians + (gaussian * (GaussianHeader + (2 * _dimensions)));
            int cost = Distance(at) >> DistanceShift, slot = found;
            for (; slot > 0 && _nearestCosts[slot - 1] > cost; slot--)
            {
                _nearestCosts[slot] = _nearestCosts[slot - 1];
                _nearestWeights[slot] = _nearestWeights[slot - 1];
            }

            _nearestCosts[slot] = cost;
            _nearestWeights[slot] = _bundle[at + 2];

            // The last slot only catches what falls off the list.
            found += found < _nearestCosts.Length - 1 ? 1 : 0;
        }

        Operations += (end - first) * 2 * _dimensions;
        return found;
    }

    private int Distance(int at)
    {
        short[] bundle = _bundle;
        int distance = (bundle[at] << BiasLowBits) + bundle[at + 1];
        at += GaussianHeader;
        foreach (int feature in _features)
        {
            int z = (((feature - bundle[at]) * bundle[at + 1]) + (1 << 14)) >> 15;
            distance += z * z;
            at += 2;
        }

        return distance;
    }

    private int Mix(int count)
    {
        int nearest = _nearestCosts[0], mixed = _nearestWeights[0];
        for (int i = 1; i < count; i++)
        {
            int cost = Integers.Min(_nearestWeights[i] + _nearestCosts[i] - nearest, MaxWeight);
            int lower = Integers.Min(mixed, cost), gap = mixed + cost - (2 * lower);
            mixed = Integers.Max(lower - _bundle[_logAdd + Integers.Min(gap / 2, LogAddLength - 1)], 0);
        }

        return (nearest < _ceiling ? nearest : _ceiling) + mixed;
    }
}
