using Hark.Devices.Logging;
using Hark.Devices.Playback;
using Hark.Grammars.Formats.Hassil;
using Hark.Grammars.Syntax;
using Hark.Host.Actions;
using Hark.Host.Configuration;

namespace Hark.Host.Loading;

/// <summary>A configuration with all that it names, checked. Making one changes nothing that is running.</summary>
internal sealed record Setup(Settings Settings, Speech Speech, Menu Menu)
{
    public SoundScheme? Sounds { get; private init; }

    public static Setup Load(Settings settings, ILog log, Home? fetched = null)
    {
        foreach (Warning warning in settings.Warnings)
        {
            log.Warning(warning.ToString());
        }

        var speech = new Speech(settings, log, fetched);
        Grammar grammar = speech.Grammar;
        string[] slots = [.. grammar.SlotNames];
        Func<string, bool> isPossible = SlotEditor.PossibleValues(grammar.Rules);
        ActionRule[] rules = [.. Usable(settings.Rules, rule => Checked(rule, grammar, slots, isPossible))];
        Menu menu = settings.Web is not null && settings.Choices.Count == 0
            ? Menu.DrawnFrom(grammar)
            : Menu.Of(Usable(settings.Choices, choice => Sentence(choice.Text, choice.Place, grammar)), true, grammar);
        MqttSettings? mqtt = settings.Mqtt is { } broker ? Checked(broker, grammar) : null;
        return new(settings with { Rules = rules, Mqtt = mqtt }, speech, menu) { Sounds = settings.Sounds?.Load() };

        // A name that has gone from Home Assistant, or has not come yet, must not hold up all the others.
        List<TOut> Usable<TIn, TOut>(IEnumerable<TIn> items, Func<TIn, TOut> check)
        {
            var usable = new List<TOut>();
            foreach (TIn item in items)
            {
                try
                {
                    usable.Add(check(item));
                }
                catch (HarkException e) when (fetched is not null)
                {
                    log.Warning($"{e.Message} This is left out while that is so.");
                }
            }

            return usable;
        }
    }

    private static MqttSettings Checked(MqttSettings mqtt, Grammar grammar) => mqtt with
    {
        Fingerprint = mqtt.Tls ? new MqttTls(mqtt).Check() : null,
        Discovery = mqtt.Discovery is { } device ? device with { Intents = string.Join('\n', grammar.Intents) } : null,
    };

    /// <summary>A name or a value that the grammar lacks would make an action that silently never runs.</summary>
    private static ActionRule Checked(ActionRule rule, Grammar grammar, string[] slots, Func<string, bool> isPossible)
    {
        if (rule.Intent is not null && !grammar.Intents.Contains(rule.Intent, StringComparer.OrdinalIgnoreCase))
        {
            throw Unknown("intent", rule.Intent, grammar.Intents);
        }

        IEnumerable<string> used = rule.Slots.Keys.Concat(rule.Action.Templates.SelectMany(template => template.Names));
        if (used.Except(VoiceCommand.Fields).Except(slots).FirstOrDefault() is { } slot)
        {
            throw Unknown("slot", slot, slots);
        }

        foreach ((string name, string value) in rule.Slots)
        {
            if (slots.Contains(name) && !isPossible(value))
            {
                throw rule.Place.Error($"the grammar never gives the slot \"{name}\" the value \"{value}\".");
            }
        }

        return rule.Text is null ? rule : rule with { Text = Sentence(rule.Text, rule.Place, grammar).Text };

        HarkException Unknown(string kind, string name, IEnumerable<string> known) => rule.Place.Error(
            $"the grammar has no {kind} \"{name}\". It has {string.Join(", ", known.DefaultIfEmpty("none"))}.");
    }

    private static GrammarMatch Sentence(string text, Place place, Grammar grammar) =>
        grammar.Match(text) ?? throw place.Error($"the grammar has no sentence \"{text}\".");
}
