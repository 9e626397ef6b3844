using System.CommandLine;
using Hark.IO.Files;
using Hark.IO.Tables;
using Hark.Phonetics.Languages;
using Hark.Phonetics.Rewriting;
using Hark.Phonetics.Syllables;

namespace Hark.Cli.Commands;

internal static class SyllablesCommand
{
    public static Command Create()
    {
        Argument<string[]> words = Options.Argument<string[]>(
            "WORD", "Words to split. Without any, the lines of standard input.", ArgumentArity.ZeroOrMore);
        var method =
            new Option<SyllableMethod>("--method") { Description = "sk: the rules, the trigram model, or both." };
        Option<string?> stage = Options.Text(
            "--stage", "NAME", "lt: adjust syllables to their neighbours (assimilated, normalized).");
        Option<string?> model =
            Options.File("--syllable-model", "A model from --train, in place of the language's own.");
        Option<string?> train = Options.File("--train", "Train a model on hyphenated words, and write it to -o.");
        Option<string?> output = Options.FileToWrite("--output", "The model to write.", "-o");
        var command = new Command("syllables", "Split words into syllables.\nExample: hark syllables --lang sk bystrý")
        {
            words, Options.Language, method, stage, model, train, output,
            LanguageOption.Exceptions, LanguageOption.Morphemes, LanguageOption.NoExceptions, Options.Json,
        };
        command.SetAction(parsed =>
        {
            Language language = LanguageOption.Find(parsed)
                ?? throw new HarkException(null, "give --lang sk or --lang lt.");
            if (parsed.GetValue(train) is not null || parsed.GetValue(output) is not null)
            {
                return Train(language, parsed.GetValue(train), parsed.GetValue(output), parsed.GetValue(Options.Json));
            }

            Syllabifier syllabifier = parsed.GetValue(model) is { } path
                ? new Syllabifier(language, SyllableModel.Read(DataFile.Read(path)))
                : language.Syllabifier;
            Func<string, string> adjust = parsed.GetValue(stage) is { } name ? syllabifier.Stage(name) : split => split;
            return LanguageOption.ForEachText(parsed.GetValue(words), language, text =>
            {
                string[] splits = [];
                try
                {
                    splits = [.. syllabifier.Hyphenate(text, parsed.GetValue(method)).Select(adjust)];
                }
                finally
                {
                    Print(text, splits, parsed.GetValue(Options.Json));
                }
            });
        });
        return command;
    }

    private static int Train(Language language, string? splitsPath, string? outputPath, bool asJson)
    {
        if (splitsPath is null || outputPath is null)
        {
            throw new HarkException(null, "--train FILE and -o FILE go together.");
        }

        SyllableModel model = language.Syllabifier.Train(DataFile.Read(splitsPath, language.Legacy).Text, splitsPath);
        OutputFile.Write(outputPath, model.Save());
        new Report(["words", "unigrams", "bigrams", "trigrams"])
            .Add(model.Words, model.Distinct(1), model.Distinct(2), model.Distinct(3)).Print(asJson);
        return ExitCode.Done;
    }

    private static void Print(string text, string[] splits, bool asJson)
    {
        if (asJson)
        {
            Terminal.Json(json =>
            {
                json.WriteString("text", text);
                json.WriteStrings("splits", splits);
            });
        }
        else if (splits.Length > 0)
        {
            Terminal.Line(SpreadsheetCell.Row([text, .. splits]));
        }
    }
}
