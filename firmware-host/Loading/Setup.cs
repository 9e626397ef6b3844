using Hark.Devices.Logging;
using Hark.Grammars.Syntax;
using Hark.Host.Actions;
using Hark.Host.Configuration;

namespace Hark.Host.Loading;

/// <summary>A configuration with all that it names, checked. Making one changes nothing that is running.</summary>
internal sealed record Setup(Settings Settings, Speech Speech, Menu Menu)
{
    public static Setup Load(Settings settings, ILog log)
    {
        var speech = new Speech(settings, log);
        Grammar grammar = speech.Grammar;
        string[] slots = [.. grammar.SlotNames];
        Func<string, bool> isPossible = SlotEditor.PossibleValues(grammar.Rules);
        ActionRule[] rules = [.. settings.Rules.Select(rule => Checked(rule, grammar, slots, isPossible))];
        Menu menu = settings.Web is not null && settings.Choices.Count == 0
            ? Menu.DrawnFrom(grammar)
            : Menu.Of(settings.Choices.Select(choice => Sentence(choice.Text, choice.Place, grammar)), true, grammar);
        return new(settings with { Rules = rules }, speech, menu);
    }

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
