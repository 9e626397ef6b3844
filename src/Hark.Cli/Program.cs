using System.CommandLine;
using Hark;
using Hark.Cli;
using Hark.Cli.Commands;

var root = new Command("hark", "Hark turns spoken commands into intents and slots, offline.")
{
    RecognizeCommand.Create(),
    EvaluateCommand.Create(),
    TrainCommand.Create(),
    EnrollCommand.Create(),
    AdaptCommand.Create(),
    AlignCommand.Create(),
    ProfileCommand.Create(),
    ListenCommand.Create(),
    DevicesCommand.Create(),
    ModelCommand.Create(),
    MatchCommand.Create(),
    CheckCommand.Create(),
    PronounceCommand.Create(),
    LexiconCommand.Create(),
    LmCommand.Create(),
    SyllablesCommand.Create(),
    DiphonesCommand.Create(),
    new System.CommandLine.Help.HelpOption(),
    new VersionOption(),
};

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
catch (IOException e)
{
    Terminal.Error(e.Message);
    return ExitCode.InputFailed;
}
