using Hark.Training.Corpora;
using Hark.Training.Models;

namespace Hark.Training.Estimation;

/// <summary>One thread's means of taking recordings through their trellises under Gaussian mixtures.</summary>
internal sealed class TrellisRunner(FloatScorer scorer, float[]? stays)
{
    private readonly ForwardBackward _search = new(scorer.StateCount, stays);

    public FloatScorer Scorer => scorer;

    public static TrellisRunner[] Team(MixtureParameters mixtures, float[]? stays, Workers workers)
    {
        var shared = new FloatScorer(mixtures);
        return workers.Equip(() => new TrellisRunner(shared.Fork(), stays));
    }

    /// <inheritdoc cref="ForwardBackward.Run"/>
    public Passage? Run(Trellis trellis, Recording recording, bool bestOnly)
    {
        int current = -1;
        return _search.Run(trellis, recording.Frames, Emission, bestOnly);

        double Emission(int frame, int state)
        {
            if (frame != current)
            {
                scorer.SetFrame(recording[current = frame]);
            }

            return scorer.LogLikelihood(state);
        }
    }
}
