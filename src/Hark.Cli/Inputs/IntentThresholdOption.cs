using System.CommandLine;

namespace Hark.Cli;

/// <summary>Thresholds for single intents.</summary>
internal static class IntentThresholdOption
{
    public static Option<string[]> Option { get; } = new("--intent-threshold")
    {
        Description = "The least confidence for one intent, as in unlock=0.9. Repeat it for more.",
        HelpName = "INTENT=N",
    };

    public static Dictionary<string, double> Read(ParseResult parsed, Grammar grammar)
    {
        var thresholds = new Dictionary<string, double>();
        foreach (string given in parsed.GetValue(Option) ?? [])
        {
            (string intent, double? threshold) = WakeOptions.Valued(given, Option.Name);
            string? fault = threshold is null ? "write it as INTENT=NUMBER."
                : !grammar.Intents.Contains(intent)
                    ? $"the grammar has no such intent. It has: {string.Join(", ", grammar.Intents)}."
                : null;
            thresholds[intent] =
                fault is null ? threshold!.Value : throw new HarkException(null, $"{Option.Name} \"{given}\": {fault}");
        }

        return thresholds;
    }
}
