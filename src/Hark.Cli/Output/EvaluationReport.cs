using System.Text.Json;
using Hark.Recognition;
using Hark.Tools.Evaluation;

namespace Hark.Cli;

/// <summary>Prints a scorecard, as a table or as members of a JSON object.</summary>
internal static class EvaluationReport
{
    private const int ConfusionsShown = 10;

    public static void Print(Scorecard card)
    {
        Terminal.Line(
            $"{card.Trials.Count:N0} recordings: {card.Commands:N0} to recognize, {card.Others:N0} to reject");
        Terminal.Line($"{"",28}{"95% interval",16}");
        foreach ((string label, _, Rate rate) in Rates(card))
        {
            Terminal.Line(
                $"  {label,-19}{rate.Percent,6:0.0}%{Interval(rate),16}   {rate.Count:N0} of {rate.Total:N0}");
        }

        (Confusion Confusion, int Count)[] confusions = [.. card.Confusions];
        if (confusions.Length > 0)
        {
            Terminal.Line(confusions.Length > ConfusionsShown
                ? $"\nThe commonest {ConfusionsShown} of {confusions.Length:N0} confusions (said -> heard)"
                : "\nConfusions (said -> heard)");
        }

        foreach (((string? said, string? heard), int count) in confusions.Take(ConfusionsShown))
        {
            Terminal.Line($"{count,6}  {said ?? "(nothing)"} -> {heard ?? "(nothing)"}");
        }
    }

    public static void Write(Utf8JsonWriter json, Scorecard card)
    {
        json.WriteNumber("recordings", card.Trials.Count);
        WriteRates(json, [.. Rates(card).Select(row => (row.Member, row.Rate))]);
        json.WriteStartArray("confusions");
        foreach (((string? said, string? heard), int count) in card.Confusions)
        {
            json.WriteStartObject();
            json.WriteString("said", said);
            json.WriteString("heard", heard);
            json.WriteNumber("count", count);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>Each rate that there is as a percentage, and then their intervals.</summary>
    public static void WriteRates(Utf8JsonWriter json, params (string Member, Rate? Rate)[] rates)
    {
        rates = Array.FindAll(rates, row => row.Rate is not null);
        foreach ((string member, Rate? rate) in rates)
        {
            json.WriteNumber(member, Math.Round(rate!.Percent, 2));
        }

        json.WriteStartObject("intervals");
        foreach ((string member, Rate? rate) in rates)
        {
            json.WriteStartArray(member);
            json.WriteNumberValue(Math.Round(rate!.Low, 2));
            json.WriteNumberValue(Math.Round(rate.High, 2));
            json.WriteEndArray();
        }

        json.WriteEndObject();
    }

    /// <summary>Prints a line for a recording that went wrong, and nothing for one that went right.</summary>
    public static void PrintMistake(Trial trial, bool asJson)
    {
        string? outcome = trial.Outcome switch
        {
            Outcome.Wrong => "wrong",
            Outcome.Missed => "missed",
            Outcome.FalseAccept => "false-accept",
            _ => null,
        };
        if (outcome is null)
        {
            return;
        }

        string slots = string.Join(", ", trial.Row.Slots.Select(slot => $"{slot.Key}={slot.Value}"));
        string expected = trial.Row.Intent.Length == 0
            ? trial.Row.Text
            : trial.Row.Intent + (slots == "" ? "" : $" ({slots})");
        if (!asJson)
        {
            Terminal.Line(
                $"{trial.Row.Audio}: {outcome}: {trial.Result}{(expected == "" ? "" : $"; expected {expected}")}");
            return;
        }

        Terminal.Json(json =>
        {
            json.WriteString("file", trial.Row.Audio);
            json.WriteString("outcome", outcome);
            json.WriteString("expected", expected);
            ResultText.Write(json, trial.Result);
        });
    }

    public static string Interval(Rate rate) => $"{rate.Low:0.0} - {rate.High:0.0}";

    private static IEnumerable<(string Label, string Member, Rate Rate)> Rates(Scorecard card)
    {
        (string Label, string Member, Rate? Rate)[] all =
        [
            ("correct", "correct", card.Correct),
            ("accepted but wrong", "wrong", card.Wrong),
            ("missed", "missed", card.Missed),
            ("false accepts", "false_accept", card.FalseAccepts),
            ("word error", "wer", card.WordError),
        ];
        return all.Where(row => row.Rate is not null).Select(row => (row.Label, row.Member, row.Rate!));
    }
}
