using Hark.Phonetics.Words;

namespace Hark.Grammars.Syntax;

/// <summary>Finds a grammar's slots, and puts an application's values in the place of a slot's own.</summary>
internal static class SlotEditor
{
    public static IEnumerable<string> SlotNames(RuleSet rules) =>
        Nodes(rules).Select(SlotOf).OfType<string>().Distinct();

    /// <summary>A test that passes every value that a slot can have, in any letter case, and few others.</summary>
    public static Func<string, bool> PossibleValues(RuleSet rules)
    {
        Node[] nodes = [.. Nodes(rules)];
        bool hasNumbers = nodes.OfType<Number>().Any();
        HashSet<string> words = [.. nodes.OfType<Word>().Select(word => word.Key)];
        HashSet<string> given =
        [
            .. nodes.OfType<Assignment>().Where(set => set.Value is not (Lookup or Formula))
                .Select(set => Spelling.Fold(SlotText.Format(set.Value))),
        ];
        bool buildsValues = nodes.Any(node => node is Assignment { Value: Formula } or Capture { Wording: not null });
        return value => buildsValues || given.Contains(Spelling.Fold(value)) || Words.Split(value).All(
            word => words.Contains(Words.Key(word)) || (hasNumbers && SlotText.TryParseNumber(word, out _)));
    }

    public static RuleSet Replace(RuleSet rules, string name, SlotValue[] values)
    {
        if (rules.Templates is { } templates)
        {
            return templates.WithList(name, values).Read();
        }

        Node list = new Choice(Array.ConvertAll(values, value =>
            Node.InOrder(Words.RunningText(value.Phrase, default), new Assignment(null, value.Value))));
        Func<Node, Node?> replace;
        if (Nodes(rules).Any(node => node is Capture capture && capture.Slot == name))
        {
            replace = node => node is Capture capture && capture.Slot == name ? new Capture(list, name) : null;
        }
        else if (Nodes(rules).Any(node => node is Reference reference && reference.Rule.Name == name))
        {
            // Whoever took the old rule's value takes the new one's. Otherwise it stands as a slot of the rule's name.
            var rule = new Rule(name, default) { Body = list };
            replace = node => node is Reference reference && reference.Rule.Name == name
                ? new Reference(SoleSlot(reference.Rule) is { } slot ? Filling(slot) : rule, reference.Place)
                : null;
        }
        else
        {
            throw NoSuchSlot(rules.Place, name, Nodes(rules)
                .Select(node => node is Reference reference ? reference.Rule.Name : (node as Capture)?.Slot));
        }

        var rewriter = new Rewriter(replace);
        Intent[] intents =
            [.. rules.Intents.Select(intent => intent with { Sentences = rewriter.Rewrite(intent.Sentences) })];
        return rules with { Intents = intents, Rules = [.. rules.Rules.Select(rewriter.CopyOf)] };

        Rule Filling(string slot) => new(name, default) { Body = new Capture(list, slot) };
    }

    public static HarkException NoSuchSlot(Place grammar, string name, IEnumerable<string?> known) => new(
        grammar.File,
        $"the grammar has no slot, rule or list \"{name}\" whose values can be replaced. " +
        $"It has: {string.Join(", ", known.OfType<string>().Distinct().Take(30).DefaultIfEmpty("none"))}.");

    /// <summary>The slot that a rule's own tags fill, if there is just one.</summary>
    private static string? SoleSlot(Rule rule) =>
        Node.Within([rule.Body]).Select(SlotOf).OfType<string>().Distinct().ToArray() is [var only] ? only : null;

    private static string? SlotOf(Node node) => (node as Capture)?.Slot ?? (node as Assignment)?.Slot;

    private static IEnumerable<Node> Nodes(RuleSet rules) =>
        Node.Within(rules.Intents.Select(intent => intent.Sentences));
}
