using System.CommandLine;
using System.Text;
using Hark.Training.Units;

namespace Hark.Cli;

/// <summary>The options that mean the same in every command that takes them.</summary>
internal static partial class Options
{
    public static Option<bool> Json { get; } = new("--json") { Description = "Print JSON Lines." };

    public static Option<string?> Grammar { get; } = new("--grammar", "-g")
    {
        Description = "What may be said: a file, a folder, or home-assistant. Repeat it to join grammars.",
        HelpName = "FILE",
        Arity = ArgumentArity.OneOrMore,
        CustomParser = given => given.Tokens[0].Value,
    };

    public static Option<bool> NoCourtesy { get; } = new("--no-courtesy")
    {
        Description = "Do not pass over \"um\", \"please\", \"could you\" and \"thanks\" around a command.",
    };

    public static Option<string?> Model { get; } = File(
        "--model", "A .hark model, in place of the built-in English one.");

    public static Option<string?> Dictionary { get; } = File("--dict", "Pronunciations that override all others.");

    public static Option<string?> Language { get; } = Text(
        "--lang", "L", "The language of the words, such as en, sk or lt.");

    public static Option<double?> Threshold { get; } = Number<double>(
        "--threshold", "The least confidence to accept, 0 to 1; 0 accepts the best guess. [default: 0.3]", 0, 1);

    public static Option<string> Output { get; } = new("--output", "-o")
    {
        Description = "The file to write.",
        HelpName = "FILE",
        Required = true,
        Validators = { OutputCheck.Validate },
    };

    /// <summary>The model that --model, --dict and --lang ask for.</summary>
    public static Model OpenModel(ParseResult parsed) =>
        Hark.Model.Open(parsed.GetValue(Model), parsed.GetValue(Dictionary), parsed.GetValue(Language));

    /// <summary>The code pages in which text of the --lang language may come; null when Hark knows none.</summary>
    public static Encoding? Legacy(ParseResult parsed) =>
        TrainingVocabulary.FindIfKnown(parsed.GetValue(Language))?.Legacy;

    /// <summary>The first of these options that is on the command line, or null.</summary>
    public static Option? FirstGiven(ParseResult parsed, Option[] options) =>
        Array.Find(options, option => parsed.GetResult(option) is { Implicit: false });
}
