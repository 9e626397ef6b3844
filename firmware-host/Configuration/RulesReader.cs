using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;
using Hark.Host.Actions;
using Hark.Phonetics.Words;

namespace Hark.Host.Configuration;

/// <summary>Reads the list under <c>actions</c>.</summary>
internal static class RulesReader
{
    public const int MaxRules = 1000;

    private const string DefaultTopic = "hark/{intent}";

    private static readonly string[] CommonKeys = ["intent", "text", "slots", "expires"];

    // The first key of each kind names it.
    private static readonly string[][] Kinds =
        [["gpio", "set", "pulse", "active-low"], ["run", "timeout"], ["publish", "payload", "retain"]];

    public static List<ActionRule> Read(Section top, MqttSettings? mqtt, int?[] takenPins, List<Warning> warnings)
    {
        bool hasBroker = mqtt is not null;
        IReadOnlyList<YamlNode> entries = top["actions"]?.AsList() ?? [];
        var rules = new List<ActionRule>();
        foreach (YamlNode entry in entries.Count <= MaxRules
            ? entries
            : throw top.Error("actions", $"there are more actions than the limit of {MaxRules}."))
        {
            ActionRule rule = ReadRule(entry, warnings);
            string? fault = rule.Action switch
            {
                PublishAction when !hasBroker => "\"publish\" needs a broker. Add the key \"mqtt\".",
                PinAction pin when takenPins.Contains(pin.Pin) => $"{pin.Target} is already the button or the LED.",
                PinAction pin when rules.Select(other => other.Action).OfType<PinAction>()
                    .Any(other => other.Pin == pin.Pin && other.ActiveLow != pin.ActiveLow) =>
                    $"the actions on {pin.Target} disagree about \"active-low\".",
                _ => null,
            };
            rules.Add(fault is null ? rule : throw rule.Place.Error(fault));
        }

        // A broker with nothing to publish can only have been meant to get everything.
        if (hasBroker && !rules.Exists(rule => rule.Action is PublishAction))
        {
            rules.Add(Always(new PublishAction(new ActionTemplate(DefaultTopic), null, Retain: false)));
        }

        if (mqtt?.Discovery is { } discovery)
        {
            rules.Add(Always(discovery));
        }

        return rules;

        ActionRule Always(IAction action) =>
            new(null, null, new Dictionary<string, string>(), action, ActionRule.DefaultExpiry, top.Place);
    }

    private static ActionRule ReadRule(YamlNode entry, List<Warning> warnings)
    {
        var any = new Section(entry, "an action", [.. CommonKeys, .. Kinds.SelectMany(keys => keys)]);
        if (Array.FindAll(Kinds, keys => any[keys[0]] is not null) is not [var kind])
        {
            throw entry.Place.Error("an action needs exactly one of \"gpio\", \"run\" and \"publish\".");
        }

        var section = new Section(entry, $"a \"{kind[0]}\" action", [.. CommonKeys, .. kind]);
        Dictionary<string, string> slots = section["slots"]?.AsMap("\"slots\"").Entries
            .ToDictionary(
                slot => slot.Key, slot => Spelling.Compose(Section.TextOf(slot.Value.Value, "a slot's value")))
            ?? [];
        IAction action = kind[0] switch
        {
            "gpio" => ReadPin(section, warnings),
            "run" => ReadProgram(section, warnings),
            _ => ReadPublish(section),
        };
        TimeSpan expiry = section.Duration("expires", warnings) ?? ActionRule.DefaultExpiry;
        string? intent = section.Text("intent") is { } name ? Spelling.Compose(name) : null;
        return new ActionRule(intent, section.Text("text"), slots, action, expiry, entry.Place);
    }

    private static PinAction ReadPin(Section action, List<Warning> warnings)
    {
        (bool? on, TimeSpan? pulse) = (action.Flag("set"), action.Duration("pulse", warnings));
        return on.HasValue == pulse.HasValue
            ? throw action.Place.Error("a \"gpio\" action needs either \"set\" (on or off) or \"pulse\" (a time).")
            : new PinAction(action.Pin("gpio")!.Value, on ?? true, pulse, action.Flag("active-low") ?? false);
    }

    private static ProgramAction ReadProgram(Section action, List<Warning> warnings)
    {
        string[] words = [.. action["run"]!.AsList().Select(word => Section.TextOf(word, "each part of \"run\""))];
        if (words is not [{ Length: > 0 } name, ..] || new ActionTemplate(name).Names.Any())
        {
            throw action.Error("run", "\"run\" must begin with a program's name, and that name cannot hold a slot.");
        }

        string[] folders = name.Contains('/') ? [""] : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(':');
        string program = folders.Select(folder => Path.GetFullPath(Path.Combine(folder, name), action.Folder))
            .FirstOrDefault(File.Exists) ?? throw action.Error("run", name.Contains(' ')
                ? "no shell splits \"run\". Write a list, as in [/usr/bin/logger, \"{text}\"]."
                : $"there is no program \"{name}\".");
        TimeSpan timeout = action.Duration("timeout", warnings) ?? ProgramAction.DefaultTimeout;
        return new ProgramAction(
            program, [.. words[1..].Select(word => new ActionTemplate(word))], action.Folder, timeout);
    }

    private static PublishAction ReadPublish(Section action)
    {
        string topic = action.Topic("publish")!;
        ActionTemplate? payload = action.Text("payload") is { } text ? new ActionTemplate(text) : null;
        return new PublishAction(new ActionTemplate(topic), payload, action.Flag("retain") ?? false);
    }
}
