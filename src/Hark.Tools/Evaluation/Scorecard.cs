namespace Hark.Tools.Evaluation;

/// <summary>The figures for a set of trials. A rate is null when no trial bears on it.</summary>
internal sealed class Scorecard(IReadOnlyList<Trial> trials)
{
    public IReadOnlyList<Trial> Trials => trials;

    /// <summary>Recordings that hold a command.</summary>
    public int Commands { get; } = trials.Count(trial => !trial.Row.MustBeRejected);

    /// <summary>Recordings that must be rejected.</summary>
    public int Others => trials.Count - Commands;

    public Rate? Correct => Share(Outcome.Correct, Commands);

    /// <summary>Commands accepted as something else.</summary>
    public Rate? Wrong => Share(Outcome.Wrong, Commands);

    public Rate? Missed => Share(Outcome.Missed, Commands);

    public Rate? FalseAccepts => Share(Outcome.FalseAccept, Others);

    /// <summary>Over the recordings that have a transcript.</summary>
    public Rate? WordError => Rate.Ratio(
        [.. trials.Where(trial => trial.SaidWords > 0).Select(trial => (trial.WordErrors, trial.SaidWords))]);

    /// <summary>The mistakes in what was accepted, commonest first.</summary>
    public IEnumerable<(Confusion Confusion, int Count)> Confusions => trials
        .Where(trial => trial.Result.Accepted)
        .SelectMany(trial => trial.Confusions)
        .CountBy(confusion => confusion)
        .OrderByDescending(counted => counted.Value)
        .Select(counted => (counted.Key, counted.Value));

    private Rate? Share(Outcome outcome, int total) =>
        Rate.Share(trials.Count(trial => trial.Outcome == outcome), total);
}
