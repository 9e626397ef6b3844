using System.CommandLine;

namespace Hark.Cli;

/// <summary>Makes the recognizer that a command's options ask for.</summary>
internal static class RecognizerSetup
{
    public static Recognizer Open(ParseResult parsed, RecognizerOptions options) => new(
        Options.OpenModel(parsed),
        GrammarOption.Load(parsed),
        options with { Threshold = parsed.GetValue(Options.Threshold) ?? options.Threshold });
}
