using System.CommandLine;

namespace Hark.Cli;

/// <summary>Makes the recognizer that a command's options ask for.</summary>
internal static class RecognizerSetup
{
    public static Recognizer Open(ParseResult parsed, RecognizerOptions options, Model? opened = null)
    {
        Model model = opened ?? Options.OpenModel(parsed);
        double? threshold = parsed.GetValue(Options.Threshold);
        Recognizer recognizer = LanguageModelOptions.Load(parsed, model) is { } language
            ? new Recognizer(language, options with { Threshold = threshold ?? 0 })
            : ForGrammar(GrammarOption.Load(parsed, model));

        // A wake phrase is in the grammar's language.
        Model For(Grammar grammar) => options.WakePhrases is [] ? model : model.Speaking(grammar);
        Recognizer ForGrammar(Grammar grammar) => new(For(grammar), grammar, options with
        {
            Threshold = threshold ?? options.Threshold,
            IntentThresholds = IntentThresholdOption.Read(parsed, grammar),
        });

        foreach (string warning in recognizer.Space.Warnings)
        {
            Terminal.Warning(warning);
        }

        return recognizer;
    }
}
