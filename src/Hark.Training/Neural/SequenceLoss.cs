namespace Hark.Training.Neural;

/// <summary>
/// Boosted maximum mutual information (Povey and others, 2008). Where <see cref="StateLoss"/> asks for the right state
/// at each step, this asks for the right run of them, and forgives a boundary that is a little early or late. One for
/// each thread.
/// </summary>
internal sealed class SequenceLoss(StateMeans means, StateMap map, StateBigram bigram)
{
    private const int StepFrames = FloatNetwork.StepFrames;

    // Beside 1 for the cross-entropy.
    private const float Weight = 2.5f;

    // Neighbouring steps hear much the same sound, so a likelihood counts only to this power.
    private const float AcousticScale = 0.4f;

    // The nats by which the labels must beat another phone at each step.
    private const float Boost = 0.3f;

    // The labels of this many frames on each side of a step agree with it too.
    private const int ToleranceFrames = 2;

    private const float LeastPosterior = 1 / 600f, LeastSlope = 0.004f;

    private readonly StateLattice _lattice = new(bigram);

    public void Clear() => _lattice.Clear();

    /// <summary>For a step that describes no frame.</summary>
    public void AddSilence(int step) => _lattice.Add(step, map.Silence, 1, agrees: true);

    /// <summary>Considers a step's labels, and its likeliest other states.</summary>
    public void Add(int step, Sequence sequence, StateLoss posteriors)
    {
        int start = Math.Max((step * StepFrames) - ToleranceFrames, 0);
        int end = Math.Min(((step + 1) * StepFrames) + ToleranceFrames, sequence.States.Length);
        ReadOnlySpan<ushort> labels = sequence.States.AsSpan(start..end);
        foreach (ushort label in labels)
        {
            if (!_lattice.States(step).Contains(label))
            {
                _lattice.Add(step, label, Likelihood(label, posteriors, 0), agrees: true);
            }
        }

        float least = LeastPosterior;
        while (CountAbove(least, posteriors.Likely) > StateLattice.Width - _lattice.States(step).Length)
        {
            least *= 1.25f;
        }

        foreach ((ushort rival, float posterior) in posteriors.Likely)
        {
            if (posterior > least && !labels.Contains(rival))
            {
                float boost = HoldsPhoneOf(rival, labels) ? 0 : Boost;
                _lattice.Add(step, rival, Likelihood(rival, posteriors, boost), agrees: false);
            }
        }
    }

    /// <summary>Gives the sequence's loss.</summary>
    public double Solve() => _lattice.Solve();

    /// <summary>Adds a step's derivatives, by its embedding and by the means.</summary>
    public void Learn(int step, Span<float> embedding, Span<float> errors, float[] gradient)
    {
        ReadOnlySpan<float> slopes = _lattice.Slopes(step);
        for (int i = 0; i < slopes.Length; i++)
        {
            if (Math.Abs(slopes[i]) > LeastSlope)
            {
                means.AddSlopes(_lattice.States(step)[i], Weight * slopes[i], embedding, errors, gradient);
            }
        }
    }

    private static int CountAbove(float least, ReadOnlySpan<(ushort State, float Posterior)> states)
    {
        int count = 0;
        foreach ((_, float posterior) in states)
        {
            count += posterior > least ? 1 : 0;
        }

        return count;
    }

    private float Likelihood(ushort state, StateLoss posteriors, float boost)
    {
        float logLikelihood = Math.Max(posteriors.LogPosterior(state), -28) - Math.Max(means.Priors.Logs[state], -20);
        return MathF.Exp((AcousticScale * logLikelihood) + boost);
    }

    private bool HoldsPhoneOf(ushort state, ReadOnlySpan<ushort> labels)
    {
        foreach (ushort label in labels)
        {
            if (state < map.PhoneOf.Length && map.PhoneOf[label] == map.PhoneOf[state])
            {
                return true;
            }
        }

        return false;
    }
}
