using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace Hark.Cli;

// Each kind of option is made in one place, so that all commands read and refuse it in the same way.
internal static partial class Options
{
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

    public static Option<string?> Text(string name, string valueName, string description) =>
        new(name) { Description = description, HelpName = valueName };

    public static Option<string?> Choice(string name, string description, params string[] values) => new(name)
    {
        Description = description,
        HelpName = string.Join('|', values),
        Validators =
        {
            given =>
            {
                if (given.Tokens is [.., { Value: var text }] && !values.Contains(text))
                {
                    given.AddError($"{name} takes {string.Join('|', values)}, not \"{text}\".");
                }
            },
        },
    };

    /// <summary>An option for a file to read.</summary>
    public static Option<string?> File(string name, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = "FILE" };

    /// <summary>An option for a file to write, which <see cref="OutputCheck"/> looks at before any work.</summary>
    public static Option<string?> FileToWrite(string name, string description, params string[] aliases)
    {
        Option<string?> option = File(name, description, aliases);
        option.Validators.Add(OutputCheck.Validate);
        return option;
    }

    /// <summary>An argument that does not take a mistyped option for a word or a file.</summary>
    public static Argument<T> Argument<T>(string name, string description, ArgumentArity arity) => new(name)
    {
        Description = description,
        Arity = arity,
        Validators =
        {
            given =>
            {
                if (given.Tokens.FirstOrDefault(token => LooksLikeAnOption(token.Value)) is { } stray)
                {
                    given.AddError($"Unknown option \"{stray.Value}\".");
                }
            },
        },
    };

    // "-5" and "-ing" are words, and "-" is standard input.
    private static bool LooksLikeAnOption(string text) =>
        (text is ['-', '-', _, ..] || (text is ['-', var letter] && char.IsLetter(letter))) && !Path.Exists(text);
}
