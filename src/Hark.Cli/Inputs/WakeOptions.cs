using System.CommandLine;
using System.Globalization;

namespace Hark.Cli;

/// <summary>The wake phrases of a command line.</summary>
internal static class WakeOptions
{
    private static readonly Option<string[]> Phrases = new("--wake")
    {
        Description = "A wake phrase. Repeat it for more. PHRASE=0.7 gives one a sensitivity of its own.",
        HelpName = "PHRASE",
    };

    private static readonly Option<double?> Sensitivity = Options.Number(
        "--sensitivity", "Higher hears more wake phrases, and wakes for nothing more often. [default: 0.5]", 0.0, 1);

    public static void AddTo(Command command)
    {
        command.Add(Phrases);
        command.Add(Sensitivity);
    }

    public static WakePhrase[] Read(ParseResult parsed) => Array.ConvertAll(parsed.GetValue(Phrases) ?? [], given =>
        Valued(given, "--wake") is var (text, own) && (own ?? parsed.GetValue(Sensitivity)) is { } sensitivity
            ? new WakePhrase(text, sensitivity)
            : new WakePhrase(text));

    /// <summary>Splits NAME=NUMBER, where the number is 0 to 1 and may be left out with its sign.</summary>
    public static (string Name, double? Value) Valued(string given, string option)
    {
        int sign = given.LastIndexOf('=');
        return sign < 0 ? (given, null)
            : double.TryParse(given.AsSpan(sign + 1), CultureInfo.InvariantCulture, out double value)
                && value is >= 0 and <= 1
                ? (given[..sign].Trim(), value)
            : throw new HarkException(null, $"{option} \"{given}\": a number from 0 to 1 must follow the \"=\".");
    }
}
