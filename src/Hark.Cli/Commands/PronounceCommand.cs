using System.CommandLine;
using Hark.IO.Tables;
using Hark.Phonetics.Lexicons;
using Hark.Phonetics.Pronouncing;
using Hark.Phonetics.Words;

namespace Hark.Cli.Commands;

internal static class PronounceCommand
{
    public static Command Create()
    {
        Argument<string[]> texts = Options.Argument<string[]>(
            "TEXT", "Words or phrases. Without any, the lines of standard input.", ArgumentArity.ZeroOrMore);
        Option<string?> lexicon = Options.File("--lexicon", "A lexicon or model, in place of the built-in lexicon.");
        var command = new Command(
            "pronounce", "Show how words are pronounced.\nExample: hark pronounce tomato Zigbee PM2.5")
        {
            texts, lexicon, Options.Model, Options.Dictionary, Options.Json,
        };
        PronounceByRule.AddOptions(command);
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(lexicon) is null && PronounceByRule.Run(parsed, parsed.GetValue(texts)) is { } byRule)
            {
                return byRule;
            }

            IPronouncer pronouncer = Open(parsed, parsed.GetValue(lexicon));
            int exitCode = ExitCode.Done;
            foreach (string text in Terminal.Texts(parsed.GetValue(texts), Options.Legacy(parsed)))
            {
                IReadOnlyList<Pronunciation> pronunciations = pronouncer.Pronounce(text);
                Print(text, pronunciations, parsed.GetValue(Options.Json));
                if (pronunciations.Count == 0)
                {
                    string shown = text.Length > 60 ? text[..60] + "..." : text;
                    Terminal.Error($"\"{shown}\" has no pronunciation. Give it one with --dict.");
                    exitCode = ExitCode.InputFailed;
                }
            }

            return exitCode;
        });
        return command;
    }

    private static IPronouncer Open(ParseResult parsed, string? lexiconPath)
    {
        if (lexiconPath is null)
        {
            return Options.OpenModel(parsed).Pronouncer;
        }

        // A small lexicon uses few of its model's phones, and the user's dictionary may need the others.
        var lexicon = new Lexicon(Model.ReadFile(lexiconPath));
        Model model = Model.Open(parsed.GetValue(Options.Model), null, null);
        string[] phones = [.. lexicon.Transducer.Phones];
        phones = phones.All(model.Acoustics.Phones.Names.Contains) ? model.Acoustics.Phones.Names : phones;
        UserDictionary? user = UserDictionary.Read(parsed.GetValue(Options.Dictionary), phones);
        return new Pronouncer(lexicon, user, alwaysGeneralize: true);
    }

    private static void Print(string text, IReadOnlyList<Pronunciation> pronunciations, bool asJson)
    {
        if (!asJson)
        {
            foreach (Pronunciation pronunciation in pronunciations)
            {
                Terminal.Line(SpreadsheetCell.Row(text, $"{pronunciation}", $"# {Source(pronunciation)}"));
            }

            return;
        }

        Terminal.Json(json =>
        {
            json.WriteString("text", text);
            json.WriteStrings("pronunciations", pronunciations.Select(pronunciation => pronunciation.ToString()));
            json.WriteString("source", pronunciations is [var best, ..] ? Source(best) : null);
            json.WriteStrings("sources", pronunciations.Select(Source));
        });
    }

    private static string Source(Pronunciation pronunciation) => pronunciation.Source.ToString().ToLowerInvariant();
}
