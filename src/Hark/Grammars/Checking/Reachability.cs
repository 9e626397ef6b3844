using Hark.Grammars.Syntax;

namespace Hark.Grammars.Checking;

/// <summary>Finds the rules that are part of no sentence.</summary>
internal static class Reachability
{
    public static IEnumerable<Finding> Unreachable(RuleSet rules)
    {
        Node[] roots = [.. rules.Intents.Select(intent => intent.Sentences)];
        Node[] nodes = [.. Node.Within(roots).Reverse()];
        HashSet<Node> sayable = Sayable(nodes);
        HashSet<Rule> named = [.. nodes.OfType<Reference>().Select(reference => reference.Rule)];
        HashSet<Rule> used =
        [
            .. Node.Within(roots, node => sayable.Contains(node) && node is not Repeat { Max: 0 })
                .OfType<Reference>().Select(reference => reference.Rule),
        ];
        IEnumerable<Finding> ofRules = rules.Rules.Where(rule => !used.Contains(rule)).Select(rule => new Finding(
            Finding.Unreachable,
            rule.Place,
            $"rule \"{rule.Name}\" is unreachable: " +
            (named.Contains(rule) ? "no sentence through it can be finished." : "no intent uses it."),
            rule.Name));
        IEnumerable<Finding> ofIntents =
            from intent in rules.Intents
            where !sayable.Contains(intent.Sentences)
            let name = intent.Name ?? ""
            select new Finding(Finding.Unreachable, intent.Place, $"intent \"{name}\" has no sentence.", name);
        return ofRules.UnionBy(ofIntents, finding => finding.Place);
    }

    /// <param name="nodes">Inner ones mostly first, so that few rounds are needed.</param>
    private static HashSet<Node> Sayable(Node[] nodes)
    {
        var sayable = new HashSet<Node>();
        for (int before = -1; before < sayable.Count;)
        {
            before = sayable.Count;
            sayable.UnionWith(nodes.Where(node => node switch
            {
                Reference reference => sayable.Contains(reference.Rule.Body),
                Choice => node.Parts.Any(sayable.Contains),
                _ => node is Repeat { Min: 0 } || node.Parts.All(sayable.Contains),
            }));
        }

        return sayable;
    }
}
