using System.CommandLine;
using Hark;
using Hark.Host;
using Hark.Host.Monitoring;

const int BadUsage = 2;

var config = new Option<string>("--config", "-c")
{
    Description = "The YAML configuration.",
    HelpName = "FILE",
    DefaultValueFactory = _ => "/etc/hark/hark.yaml",
};
var check = new Option<bool>("--check") { Description = "Check the configuration and its grammar, and exit." };
var restPins = new Option<string[]>("--rest-pins")
{
    Description = "Switch off the outputs, or those named as in 22=low 23=high, and exit.",
    HelpName = "PIN=LEVEL",
    Arity = ArgumentArity.ZeroOrMore,
    AllowMultipleArgumentsPerToken = true,
};
var root = new RootCommand(
    "The Hark service: voice commands in; pins, programs, MQTT, Wyoming and a kiosk page out.\n" +
    "Example: hark-host --config hark.yaml")
{
    config, check, restPins,
};

var log = new SystemdLog();
root.SetAction(parsed =>
{
    var supervisor = new Supervisor(parsed.GetRequiredValue(config), log);
    if (parsed.GetValue(check))
    {
        supervisor.Load();
        log.Info($"{parsed.GetValue(config)} is good");
    }
    else if (parsed.GetResult(restPins) is not null)
    {
        supervisor.RestPins(parsed.GetValue(restPins) ?? []);
    }
    else
    {
        supervisor.Run();
    }
});

try
{
    ParseResult parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null });
    return parsed.Errors is [var first, ..]
        ? throw new HarkException(null, $"{first.Message} Add --help for the usage.")
        : parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (Exception e) when (e is HarkException or IOException)
{
    log.Error(e.Message);
    return BadUsage;
}
