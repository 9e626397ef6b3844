using Hark.Tools.Plots;
using static System.FormattableString;

namespace Hark.Tools.Evaluation;

/// <summary>What one threshold would give. A rate is null when no trial bears on it.</summary>
internal sealed record OperatingPoint(double Threshold, Rate? Correct, Rate? Wrong, Rate? FalseAccepts);

/// <summary>How misses and false accepts trade against each other as the threshold moves.</summary>
internal sealed class TradeOff
{
    // Thresholds go in steps that can be printed and typed back exactly.
    private const int Steps = 1000;

    private readonly Scorecard _card;

    public TradeOff(Scorecard card)
    {
        _card = card;
        int[,] highestAccepting = new int[Steps + 1, Enum.GetValues<Outcome>().Length];
        foreach (Trial trial in card.Trials.Where(trial => trial.Guess is not null))
        {
            double confidence = Math.Clamp(trial.Guess!.Confidence, 0, 1);
            int step = (int)Math.Round(confidence * Steps);
            highestAccepting[Threshold(step) > confidence ? step - 1 : step, (int)trial.OutcomeIf(accepted: true)]++;
        }

        var points = new OperatingPoint[Steps + 1];
        for (int step = Steps, correct = 0, wrong = 0, falseAccepts = 0; step >= 0; step--)
        {
            correct += highestAccepting[step, (int)Outcome.Correct];
            wrong += highestAccepting[step, (int)Outcome.Wrong];
            falseAccepts += highestAccepting[step, (int)Outcome.FalseAccept];
            points[step] = new OperatingPoint(
                Threshold(step),
                Rate.Share(correct, card.Commands),
                Rate.Share(wrong, card.Commands),
                Rate.Share(falseAccepts, card.Others));
        }

        Points = points;
    }

    /// <summary>From threshold 0 to 1.</summary>
    public IReadOnlyList<OperatingPoint> Points { get; }

    /// <summary>The lowest threshold with no more false accepts than wanted; null when there is none.</summary>
    public OperatingPoint? Suggest(double falseAcceptPercent) =>
        Points.FirstOrDefault(point => point.FalseAccepts?.Percent <= falseAcceptPercent);

    /// <summary>
    /// Commands lost against false accepts. When the trials are all of one kind, their errors against the threshold.
    /// </summary>
    public LinePlot Plot(string name, OperatingPoint? suggested)
    {
        if (_card.Commands == 0 || _card.Others == 0)
        {
            return PlotByThreshold(name);
        }

        var plot = new LinePlot(
            $"Misses against false accepts: {name}",
            new Axis("false accepts, % of the other recordings", Min: 0),
            new Axis("commands missed or wrong, %", Min: 0));
        plot.Add("thresholds from 0 to 1", Points.Select(Place).Distinct());
        plot.Add("as run", [(_card.FalseAccepts!.Percent, 100 - _card.Correct!.Percent)]);
        return suggested is null ? plot : plot.Add(Invariant($"suggested: {suggested.Threshold}"), [Place(suggested)]);

        static (double, double) Place(OperatingPoint point) =>
            (point.FalseAccepts!.Percent, 100 - point.Correct!.Percent);
    }

    private LinePlot PlotByThreshold(string name)
    {
        var plot = new LinePlot(
            $"Errors against the threshold: {name}",
            new Axis("threshold", Min: 0, Max: 1),
            new Axis("% of recordings", Min: 0));
        return _card.Commands == 0
            ? plot.Add("false accepts", Points.Select(point => (point.Threshold, point.FalseAccepts!.Percent)))
            : plot.Add(
                "missed",
                Points.Select(point => (point.Threshold, 100 - point.Correct!.Percent - point.Wrong!.Percent)))
                .Add("accepted but wrong", Points.Select(point => (point.Threshold, point.Wrong!.Percent)));
    }

    private static double Threshold(int step) => step / (double)Steps;
}
