using Hark.Tools.Evaluation;

namespace Hark.Training;

/// <summary>How a recognizer did on labelled recordings. Immutable.</summary>
public sealed class EvaluationResult
{
    private readonly Scorecard _card;

    internal EvaluationResult(Scorecard card) => _card = card;

    /// <summary>The recordings that hold a command.</summary>
    public int Commands => _card.Commands;

    /// <summary>Those that were accepted as what they are.</summary>
    public int Correct => Count(Outcome.Correct);

    /// <summary>Those that were accepted as something else. The rest were rejected.</summary>
    public int Wrong => Count(Outcome.Wrong);

    /// <summary>The recordings that hold no command.</summary>
    public int NonCommands => _card.Others;

    /// <summary>Those that were accepted all the same.</summary>
    public int FalseAccepts => Count(Outcome.FalseAccept);

    /// <summary>Each recording that went wrong in any of these ways, with what was heard.</summary>
    public IReadOnlyList<(string Path, RecognitionResult Result)> Mistakes =>
    [
        .. from trial in _card.Trials
           where trial.Outcome is not (Outcome.Correct or Outcome.RightlyRejected)
           select (trial.Row.Audio, trial.Result),
    ];

    /// <summary>A threshold that accepts at most this percentage of the non-commands; null if none is known.</summary>
    public double? SuggestThreshold(double falseAcceptPercent) =>
        NonCommands > 0 ? new TradeOff(_card).Suggest(falseAcceptPercent)?.Threshold : null;

    /// <summary>One line for a person to read.</summary>
    public override string ToString() =>
        $"{Correct} of {Commands} commands correct, {Wrong} wrong; {FalseAccepts} of {NonCommands} others accepted";

    private int Count(Outcome outcome) => _card.Trials.Count(trial => trial.Outcome == outcome);
}
