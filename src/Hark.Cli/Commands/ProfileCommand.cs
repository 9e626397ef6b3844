using System.CommandLine;
using Hark.IO.Files;
using Hark.Tools.Profiling;

namespace Hark.Cli.Commands;

internal static class ProfileCommand
{
    private static readonly Argument<string[]> Files = AudioInputs.FilesArgument(ArgumentArity.ZeroOrMore);

    private static readonly Option<string?> Html =
        Options.FileToWrite("--html", "Write a page with the cost of each frame on a time line.");

    private static readonly Option<string[]> Compare = new("--compare")
    {
        Description = "A run saved with --json, to show beside this one. Given twice, compares two saved runs.",
        HelpName = "FILE",
    };

    private static readonly Option<bool> CheckVectors = new("--check-vectors")
    {
        Description = "Also check that the vector kernels give the bits of the plain loops on this CPU.",
    };

    public static Command Create()
    {
        var command = new Command(
            "profile",
            "Say whether this device keeps up, and where the time and memory go.\n" +
            "Example: hark profile -g samples/home.gram samples/lights-on.wav --html profile.html")
        {
            Files, Options.Grammar, RecognizeCommand.Continuous, AudioInputs.Raw, Html, Compare, CheckVectors,
            Options.NoCourtesy,
            ProfileLive.Seconds, ListenCommand.Device, AudioInputs.Channel,
            ProfileBudget.Budget, ProfileBudget.Manifest, ProfileBudget.Output,
            Options.Model, Options.Dictionary, Options.Language, Options.Threshold, Options.Json,
            IntentThresholdOption.Option,
        };
        LanguageModelOptions.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        bool hasFiles = parsed.GetValue(Files) is [_, ..], live = ProfileLive.IsWanted(parsed);
        if (hasFiles && live)
        {
            throw new HarkException(null, "give either audio files or --live, not both.");
        }

        Profile[] saved = Array.ConvertAll(parsed.GetValue(Compare) ?? [], Profile.Read);
        if (ProfileBudget.IsWanted(parsed))
        {
            return !hasFiles && !live && saved is [] && parsed.GetValue(Html) is null
                ? ProfileBudget.Run(parsed)
                : throw new HarkException(
                    null, "--budget measures a manifest, and takes no other audio, --html or --compare.");
        }

        switch (hasFiles || live, saved)
        {
            case (false, [var earlier, var later]):
                Report(parsed, later, earlier, []);
                return ExitCode.Done;
            case (true, [] or [_]):
                return Measure(parsed, saved.FirstOrDefault());
            default:
                throw new HarkException(null, saved is []
                    ? "there is nothing to measure: give audio files, --live SECONDS, or --budget with --manifest."
                    : "--compare takes one saved run with audio to measure, or two without.");
        }
    }

    private static int Measure(ParseResult parsed, Profile? earlier)
    {
        Recognizer recognizer = RecognizerSetup.Open(parsed, new());
        bool live = ProfileLive.IsWanted(parsed);
        var profiler = new Profiler(recognizer, TimeProvider.System)
        {
            Continuous = live || parsed.GetValue(RecognizeCommand.Continuous),
            KeepsTimelines = parsed.GetValue(Html) is not null,
        };
        int exitCode = live
            ? ProfileLive.Measure(parsed, profiler)
            : AudioInputs.ForEach(parsed, (path, audio) => profiler.Measure(path, audio.SampleRate, audio.Read), Files);
        if (!profiler.HasMeasured)
        {
            return ExitCode.InputFailed;
        }

        Profile profile = profiler.Summarize();
        Machine.AddBoard(profile);
        profile.Facts["grammar"] = NameOfGrammar(parsed);
        profile.Facts["verdict"] = new Assessment(profile).Verdict;
        if (parsed.GetValue(CheckVectors))
        {
            bool agrees = VectorCheck.Agrees(recognizer.Model.Acoustics);
            profile.Facts["vector_check"] = agrees ? "same bits" : "DIFFERENT BITS";
            exitCode = agrees ? exitCode : ExitCode.InputFailed;
        }

        Report(parsed, profile, earlier, profiler.Timelines);
        return exitCode;
    }

    private static string NameOfGrammar(ParseResult parsed) =>
        (parsed.GetResult(Options.Grammar) ?? parsed.GetResult("--lm") ?? parsed.GetResult(Options.Model)) is { } given
            ? string.Join(", ", given.Tokens.Select(token => token.Value))
            : "the built-in model";

    private static void Report(ParseResult parsed, Profile profile, Profile? earlier, List<Timeline> timelines)
    {
        var tables = new ProfileTables(profile, earlier);
        if (parsed.GetValue(Html) is { } page)
        {
            OutputFile.Write(page, ProfilePage.Html(tables, timelines));
        }

        Assessment assessment = tables.Assessment;
        if (parsed.GetValue(Options.Json))
        {
            if (assessment.WasDisturbed)
            {
                Terminal.Warning(Assessment.Disturbance);
            }

            Terminal.Json(json =>
            {
                profile.Write(json);
                if (earlier is not null)
                {
                    json.WriteStartObject("earlier");
                    earlier.Write(json);
                    json.WriteEndObject();
                }
            });
        }
        else
        {
            string[] lines =
            [
                assessment.Headline, .. assessment.Reasons(), .. assessment.Advice().Select(step => $"- {step}"),
                .. assessment.Warnings().Select(warning => $"Warning: {warning}"), "",
            ];
            Array.ForEach(lines, Terminal.Line);
            Terminal.Table(tables.Stages(), column => column == 0);
            Terminal.Line();
            Terminal.Table(tables.Figures(), column => column == 0);
        }
    }
}
