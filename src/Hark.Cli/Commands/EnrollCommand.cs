using System.CommandLine;
using Hark.Devices.Capture;
using Hark.Devices.Listening;
using Hark.IO.Files;
using Hark.Phonetics.Words;
using Hark.Tools.Enrolment;
using Hark.Training.Corpora;
using Hark.Training.Recipes;

namespace Hark.Cli.Commands;

internal static class EnrollCommand
{
    private const int UsualTakes = 5, MaxTakes = 100, MaxPhrases = 1000, MaxWords = 5000, MaxRefusalsInARow = 5;

    private static readonly Argument<string[]> Phrases =
        Options.Argument<string[]>("WORD", "Words or quoted phrases, in any language.", ArgumentArity.ZeroOrMore);

    private static readonly Option<int?> Takes =
        Options.Number("--takes", "Record until each word has this many. [default: 5]", 2, MaxTakes);

    private static readonly Option<string?> Folder = Options.Text(
        "--folder",
        "FOLDER",
        "Where the recordings and their manifest are kept. [default: NAME-takes, beside the model]");

    private static readonly Option<string?> Speaker = Options.Text(
        "--speaker", "NAME", "Who is speaking, so that several people can add their takes.");

    public static Command Create()
    {
        var command = new Command(
            "enroll",
            "Record some words, or those of a grammar, and train a model. Run it again to add words or takes.\n" +
            "Example: hark enroll open close \"call a nurse\" -o kiosk.hark")
        {
            Phrases, Options.Grammar, Options.Output, Takes, Folder, Speaker, ListenCommand.Device, AudioInputs.Channel,
            Options.Language, ManifestRun.Threads, Options.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        string[] phrases = PhrasesOf(parsed);
        string output = parsed.GetRequiredValue(Options.Output);
        var folder = new TakeFolder(parsed.GetValue(Folder) ?? Path.ChangeExtension(output, null) + "-takes");
        OutputCheck.RefuseToReplace(output, [folder.ManifestPath, .. folder.Rows.Select(row => row.Audio)]);
        int takes = parsed.GetValue(Takes) ?? UsualTakes;
        string speaker = TakeFolder.TidySpeaker(parsed.GetValue(Speaker) ?? "");

        // Round by round, because takes in a row sound more alike than the word will later.
        (string, int)[] wanted =
        [
            .. from take in Enumerable.Range(1, takes)
               from phrase in phrases
               where folder.CountOf(phrase, speaker) < take
               select (phrase, take),
        ];
        void Keep(string phrase, float[] samples) => folder.Add(phrase, speaker, samples);
        if (wanted.Length > 0 && Record(ListenCommand.Input(parsed), wanted, takes, Keep) is { } fault)
        {
            Terminal.Error(folder.Rows.Count == 0 ? fault
                : $"{fault} Takes kept in {folder.ManifestPath}: {folder.Rows.Count}. " +
                    "The same command goes on from there.");
            return ExitCode.InputFailed;
        }

        Terminal.Progress($"training on {folder.ManifestPath}");
        IReadOnlyList<ManifestRow> rows = folder.Rows;
        Workers workers = ManifestRun.NewWorkers(parsed);
        var log = new TrainingLog(folder.ManifestPath, warn: Terminal.Warning);
        TrainingOptions options = TakeFolder.Recipe;
        TrainedModel trained = new Trainer(options, workers, log).Train(rows);
        Model model = trained.Open(output);
        OutputFile.Write(output, trained.Bytes);
        Advise(PhraseCheck.Run(rows, options, workers, folder.ManifestPath), takes, parsed.GetValue(Options.Json));
        return TrainingReport.Print(parsed, model, trained.Recordings, log);
    }

    private static string[] PhrasesOf(ParseResult parsed)
    {
        IEnumerable<string> words = parsed.GetValue(Options.Grammar) is null
            ? []
            : GrammarOption.Load(parsed).Graph.Words;
        string[] given = parsed.GetValue(Phrases) ?? [];
        if (Array.Find(given, phrase => phrase.StartsWith('-') || !phrase.Any(char.IsLetterOrDigit)) is { } stray)
        {
            throw new HarkException(null, $"\"{stray}\" is neither a word nor an option. Add --help for the usage.");
        }

        string[] phrases = [.. given.Concat(words).Select(TakeFolder.Checked).DistinctBy(Spelling.Fold)];
        return phrases.Length switch
        {
            0 => throw new HarkException(null, "name the words to record, or a grammar with -g."),
            > MaxPhrases => throw new HarkException(null, $"there are more than the limit of {MaxPhrases} words."),
            _ when phrases.SelectMany(phrase => phrase.Split(' ')).DistinctBy(Spelling.Fold).Count() > MaxWords =>
                throw new HarkException(null, $"the phrases have more than the limit of {MaxWords} different words."),
            _ => phrases,
        };
    }

    // Gives why it had to stop, or null.
    private static string? Record(
        Func<IAudioSource> input, (string Phrase, int Take)[] wanted, int takes, Action<string, float[]> keep)
    {
        var ring = new AudioRing();
        using AudioCapture microphone = new AudioCapture(input, ring, new TerminalLog()).Start();
        bool broken = false;
        var recorder = new TakeRecorder(block =>
        {
            while (true)
            {
                int count = ring.Read(block, TimeSpan.FromSeconds(1), out StreamEvent happened);
                broken |= happened == StreamEvent.Gap;
                if (count > 0 || happened == StreamEvent.End)
                {
                    return count;
                }
            }
        });
        for (int done = 0, refusals = 0; done < wanted.Length; broken = false)
        {
            Terminal.Progress($"Say \"{wanted[done].Phrase}\" (take {wanted[done].Take} of {takes})");
            if (recorder.Record() is not { } take)
            {
                return microphone.Failure?.Message ?? "the audio ended.";
            }

            if ((broken ? "some of the audio was lost." : take.Fault) is not { } fault)
            {
                keep(wanted[done++].Phrase, take.Samples);
                refusals = 0;
                continue;
            }

            Terminal.Progress($"  refused: {fault}");
            if (++refusals == MaxRefusalsInARow)
            {
                return $"{refusals} takes in a row were refused.";
            }
        }

        return null;
    }

    private static void Advise(PhraseCheck[] checks, int takes, bool asJson)
    {
        var report = new Report(["word", "takes", "recognized", "confusable_with", "needs_more_takes"]);
        foreach (PhraseCheck check in checks)
        {
            report.Add(check.Phrase, check.Takes, check.Recognized, check.ConfusedWith, check.NeedsMoreTakes);
        }

        report.Print(asJson);
        string[] weak = [.. checks.Where(check => check.NeedsMoreTakes).Select(check => $"\"{check.Phrase}\"")];
        if (weak.Length > 0)
        {
            Terminal.Progress(
                $"Run this again with --takes {Math.Min(2 * takes, MaxTakes)} for {string.Join(", ", weak)}. " +
                "Words that stay confusable are best replaced by longer ones.");
        }
    }
}
