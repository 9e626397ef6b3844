using System.CommandLine;

namespace Hark.Cli;

/// <summary>The options that mean the same in every command that takes them.</summary>
internal static class Options
{
    public static Option<bool> Json { get; } = new("--json") { Description = "Print JSON Lines." };

    public static Option<string?> Grammar { get; } = File("--grammar", "What may be said.", "-g");

    public static Option<string?> Model { get; } = File("--model", "A .hark model, in place of the built-in English one.");

    public static Option<string?> Dictionary { get; } = File("--dict", "Pronunciations that override all others.");

    public static Option<string?> Language { get; } = new("--lang")
    {
        Description = "The language of the words, such as en, sk or lt.",
        HelpName = "L",
    };

    public static Option<string> Output { get; } = new("--output", "-o")
    {
        Description = "The file to write.",
        HelpName = "FILE",
        Required = true,
    };

    public static Option<string?> File(string name, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = "FILE" };
}
