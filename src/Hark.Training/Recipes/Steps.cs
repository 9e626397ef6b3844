using Hark.Core.Numerics;
using Hark.Training.Corpora;
using Hark.Training.Estimation;
using Hark.Training.Models;
using Hark.Training.Units;

namespace Hark.Training.Recipes;

/// <summary>The steps of training, each from one draft to the next. None depends on the number of threads.</summary>
internal sealed class Steps
{
    private const float FirstStay = 0.7f;

    private readonly Recording[] _recordings;
    private readonly Workers _workers;
    private readonly Moments _speech;
    private readonly float[] _floor;
    private (HmmSet? Set, Trellis[] Each) _trellises;

    /// <param name="recordings">What to train on.</param>
    /// <param name="floorShare">The least variance of a Gaussian, as a share of that of all the speech.</param>
    /// <param name="workers">The threads.</param>
    public Steps(Recording[] recordings, double floorShare, Workers workers)
    {
        (_recordings, _workers) = (recordings, workers);
        _speech = Moments.OfSpeech(recordings);
        _floor = Arrays.Of(recordings[0].Dimensions, d => (float)Math.Max(floorShare * _speech.Variance(d), 1e-3));
    }

    /// <summary>The log-likelihood of a frame in the latest pass, under the draft that went into it.</summary>
    public double LogLikelihood { get; private set; }

    /// <summary>The first draft. Even a flat start takes its silence from the frames that hold no speech.</summary>
    public Draft Start(Inventory units, TrainingStart start)
    {
        var set = new HmmSet(units);
        var flat = new Draft(
            set,
            Arrays.Of(set.StateCount, _ => new Mixture(_speech.Fit(_floor))),
            Arrays.Of(set.StateCount, _ => FirstStay),
            [],
            []);
        Draft split = Reestimate(flat, Gather(flat, (_, i) => EvenSplit.Of(_recordings[i], units)), leastFrames: 1);
        return start == TrainingStart.KMeans ? split : split with
        {
            States = [.. split.States[..Inventory.FillerSlots], .. flat.States[Inventory.FillerSlots..]],
            Stays = flat.Stays,
        };
    }

    /// <summary>One pass of Viterbi or of embedded Baum-Welch re-estimation.</summary>
    /// <param name="draft">The model so far.</param>
    /// <param name="bestOnly">Whether each recording counts only along its best path.</param>
    /// <param name="leastFrames">A Gaussian with fewer frames stays as it is.</param>
    public Draft Pass(Draft draft, bool bestOnly, double leastFrames)
    {
        Trellis[] trellises = TrellisesOf(draft.Set);
        Statistics statistics = Gather(draft, (runner, i) => runner.Run(trellises[i], _recordings[i], bestOnly));
        LogLikelihood = statistics.LogLikelihood / Math.Max(statistics.Frames, 1);
        return Reestimate(draft, statistics, leastFrames);
    }

    /// <summary>
    /// Finds the recordings that do not say what their transcripts do, and leaves them out from here on.
    /// </summary>
    public Draft Screen(Draft draft)
    {
        double[] misfits = WithBestPaths(draft, Misfit.Of);
        double limit = Misfit.Limit(misfits.Where((_, i) => !_recordings[i].IsCopy));
        HashSet<ManifestRow> rows =
            [.. _recordings.Where((one, i) => misfits[i] > limit && !one.IsCopy).Select(one => one.Row)];
        return draft with
        {
            Misfits = [.. Enumerable.Range(0, _recordings.Length).Where(i => rows.Contains(_recordings[i].Row))],
        };
    }

    /// <summary>Starts each syllable as its phones end to end.</summary>
    public static Draft Join(Draft phones, Inventory syllables)
    {
        Inventory parts = phones.Set.Units;
        int[] sources =
            [.. syllables.Units.SelectMany(unit => unit.Phones).Select(parts.Find).SelectMany(parts.SlotsOf)];
        return phones with
        {
            Set = new HmmSet(syllables),
            States = Array.ConvertAll(sources, slot => phones.States[slot]),
            Stays = Array.ConvertAll(sources, slot => phones.Stays[slot]),
            Occupancy = new double[sources.Length],
        };
    }

    /// <summary>Gives the units contexts, with their states tied by decision trees.</summary>
    public Draft Tie(Draft draft, TyingLimits limits)
    {
        var tying = new StateTying(draft.Set.Units, _floor);
        Passage?[] paths = WithBestPaths(draft, (_, path, _) => path);
        foreach ((Recording recording, Passage? path) in _recordings.Zip(paths).Where(pair => pair.Second is not null))
        {
            tying.Add(recording, path!);
        }

        (HmmSet set, List<Moments> frames) = tying.Grow(limits, _workers);
        return draft with
        {
            Set = set,
            States = [.. set.SlotOfState.Select((slot, state) =>
                frames[state].Count >= limits.LeastFrames
                    ? new Mixture(frames[state].Fit(_floor))
                    : draft.States[slot])],
            Stays = Array.ConvertAll(set.SlotOfState, slot => draft.Stays[slot]),
            Occupancy = [.. frames.Select(state => state.Count)],
        };
    }

    /// <summary>Grows each mixture toward a size, as far as its frames allow.</summary>
    public static Draft Split(Draft draft, int speechGaussians, int fillerGaussians, double framesPerGaussian)
    {
        int Size(int state) => (int)Math.Min(
            state < Inventory.FillerSlots ? fillerGaussians : speechGaussians,
            draft.Occupancy[state] / framesPerGaussian);
        return draft with { States = [.. draft.States.Select((mixture, state) => mixture.Split(Size(state)))] };
    }

    /// <summary>
    /// Draws each variance toward the usual one, the more so the fewer frames it was estimated from. It lowers the
    /// likelihood of these recordings and raises that of others, so it comes last.
    /// </summary>
    public static Draft Smooth(Draft draft, double priorFrames)
    {
        var variances = new Moments(draft.States[0].Gaussians[0].Variance.Length);
        foreach ((Mixture mixture, double frames) in draft.States.Zip(draft.Occupancy).Skip(Inventory.FillerSlots))
        {
            foreach ((Gaussian gaussian, float weight) in mixture.Gaussians.Zip(mixture.Weights))
            {
                variances.Add(gaussian.Variance, (weight * frames) + 1e-6);
            }
        }

        float[] usual = Arrays.Of(variances.Sum.Length, d => (float)variances.Mean(d));
        return draft with
        {
            States = [.. draft.States.Zip(draft.Occupancy, (one, frames) => one.Smooth(frames, usual, priorFrames))],
        };
    }

    private T[] WithBestPaths<T>(Draft draft, Func<Recording, Passage?, FloatScorer, T> use)
    {
        Trellis[] trellises = TrellisesOf(draft.Set);
        return _workers.Map(
            _recordings.Length, TrellisRunner.Team(draft.Mixtures, draft.Stays, _workers), (runner, i) =>
        {
            Passage? path = draft.IsMisfit(i) ? null : runner.Run(trellises[i], _recordings[i], bestOnly: true);
            return use(_recordings[i], path, runner.Scorer);
        });
    }

    private Statistics Gather(Draft draft, Func<TrellisRunner, int, Passage?> pass) =>
        Statistics.Gather(draft.Mixtures, draft.Stays, _recordings, _workers, (runner, i) =>
            draft.IsMisfit(i) ? null : pass(runner, i));

    private Draft Reestimate(Draft draft, Statistics statistics, double leastFrames) => draft with
    {
        States = _workers.Map(draft.States.Length, state =>
            draft.States[state].Reestimate(statistics.Gaussians[state][0], _floor, leastFrames)),
        Stays = draft.Set.ReestimateStays(statistics.Occupancy, statistics.Stayed),
        Occupancy = statistics.Occupancy,
    };

    private Trellis[] TrellisesOf(HmmSet set)
    {
        if (_trellises.Set != set)
        {
            _trellises = (set, _workers.Map(_recordings.Length, i => set.TrellisOf(_recordings[i].Words)));
        }

        return _trellises.Each;
    }
}
