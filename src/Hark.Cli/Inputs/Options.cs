using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace Hark.Cli;

/// <summary>The options that mean the same in every command that takes them.</summary>
internal static class Options
{
    public static Option<bool> Json { get; } = new("--json") { Description = "Print JSON Lines." };

    public static Option<string?> Grammar { get; } = File("--grammar", "What may be said.", "-g");

    public static Option<string?> Model { get; } = File(
        "--model", "A .hark model, in place of the built-in English one.");

    public static Option<string?> Dictionary { get; } = File("--dict", "Pronunciations that override all others.");

    public static Option<string?> Language { get; } = new("--lang")
    {
        Description = "The language of the words, such as en, sk or lt.",
        HelpName = "L",
    };

    public static Option<double?> Threshold { get; } = Number<double>(
        "--threshold", "The least confidence to accept, 0 to 1; 0 accepts the best guess. [default: 0.3]", 0, 1);

    public static Option<string> Output { get; } = new("--output", "-o")
    {
        Description = "The file to write.",
        HelpName = "FILE",
        Required = true,
    };

    /// <summary>An option for a number in a range, written with a decimal point whatever the locale.</summary>
    public static Option<T?> Number<T>(string name, string description, T min, T max)
        where T : struct, INumber<T> => new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = given =>
            {
                string text = given.Tokens[^1].Value;
                if (T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T value)
                    && value >= min && value <= max)
                {
                    return value;
                }

                given.AddError($"{name} takes a number from {min} to {max}, not \"{text}\".");
                return null;
            },
        };

    /// <summary>The model that --model, --dict and --lang ask for.</summary>
    public static Model OpenModel(ParseResult parsed) =>
        Hark.Model.Open(parsed.GetValue(Model), parsed.GetValue(Dictionary), parsed.GetValue(Language));

    public static Option<string?> File(string name, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = "FILE" };
}
