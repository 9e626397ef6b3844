using System.CommandLine;
using Hark;
using Hark.Cli;
using Hark.Cli.Commands;

var root = new Command(
    "hark",
    "Hark turns spoken commands into intents and slots, offline.\n" +
    "Example: hark init && hark recognize -g samples/home.gram samples/lights-on.wav")
{
    new System.CommandLine.Help.HelpOption(),
    new VersionOption(),
};

// Scripts run `recognize` once for each recording, so it does not wait for the other commands to be made.
Array.ForEach(args is ["recognize", ..] ? [RecognizeCommand.Create()] : AllCommands(), root.Add);
GrammarOption.AddCompanions(root);

try
{
    ParseResult parsed = root.Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
    if (parsed.Errors is [var first, ..])
    {
        Terminal.Error($"{first.Message} Add --help for the usage.");
        return ExitCode.BadUsage;
    }

    return parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (OutputClosedException)
{
    return ExitCode.Done;
}
catch (HarkException e)
{
    Terminal.Error(e.Message);
    return ExitCode.BadUsage;
}
catch (OutOfMemoryException)
{
    Terminal.Error("there is not enough memory for this job.");
    return ExitCode.BadUsage;
}
catch (Exception e) when (e is IOException or UnauthorizedAccessException)
{
    Terminal.Error(e.Message);
    return ExitCode.InputFailed;
}

static Command[] AllCommands() =>
[
    InitCommand.Create(),
    RecognizeCommand.Create(),
    SpotCommand.Create(),
    EvaluateCommand.Create(),
    TrainCommand.Create(),
    AdaptCommand.Create(),
    EnrollCommand.Create(),
    AlignCommand.Create(),
    ProfileCommand.Create(),
    ListenCommand.Create(),
    DevicesCommand.Create(),
    CompileCommand.Create(),
    ModelCommand.Create(),
    MatchCommand.Create(),
    CheckCommand.Create(),
    HomeCommand.Create(),
    PronounceCommand.Create(),
    LexiconCommand.Create(),
    LmCommand.Create(),
    SyllablesCommand.Create(),
    DiphonesCommand.Create(),
    ManualCommand.Create(),
];
