using System.Runtime.CompilerServices;
using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Hassil;

/// <summary>
/// Applies a block's requires_context, excludes_context and required_keywords. hassil checks them after a match. Here
/// the sentences that would fail are taken out beforehand, so that the recognizer never settles on one.
/// </summary>
internal sealed class Conditions(HassilReader reader, IReadOnlyDictionary<string, object> callerContext)
{
    // Blocks with the same conditions share their filtered lists.
    private readonly Dictionary<string, Rewriter> _filters = [];
    private readonly Dictionary<Node, bool> _hasContext = [];

    public Node Apply(YamlMap block, Node sentences)
    {
        foreach (Condition condition in Read(block, "requires_context").Concat(Read(block, "excludes_context")))
        {
            sentences = Apply(condition, sentences);
        }

        HashSet<string> keywords =
            [.. block["required_keywords"]?.AsList().Select(word => Words.Key(word.AsScalar("a keyword").Text)) ?? []];
        return keywords.Count == 0
            ? sentences
            : Having(sentences, node => node is Word word && keywords.Contains(word.Key), _ => true, []);
    }

    private Node Apply(Condition condition, Node sentences)
    {
        _filters.TryAdd(condition.Signature, new Rewriter(node => !HasContext(node) ? node
            : ValueIn(node) is not { } value ? null
            : condition.Allows(value) ? Node.InOrder(node, condition.Copy(value))
            : Node.Void));
        Node allowed = _filters[condition.Signature].Rewrite(sentences);
        object? given = callerContext.GetValueOrDefault(condition.Key);
        bool isAboutHere = condition is { Key: "area", Values: null, Excludes: false } && reader.FeedsHomeAssistant;
        Node here = new Remark(Remark.SpeakersArea, condition.Slot ?? "");
        if (given is null ? condition.Excludes : condition.Allows(given))
        {
            return given is null ? allowed
                : isAboutHere ? Node.InOrder(allowed, condition.Copy(given), here)
                : Node.InOrder(allowed, condition.Copy(given));
        }

        // The caller's context does not do, so a value that is said must.
        if (given is null && !Node.Within([sentences], HasContext).Any(node => ValueIn(node) is not null))
        {
            if (isAboutHere)
            {
                return Node.InOrder(allowed, here, new Remark(Remark.MissingArea, ""));
            }

            reader.AwaitContext(condition.Key, condition.Place);
        }

        return Having(allowed, node => ValueIn(node) is not null, HasContext, []);

        object? ValueIn(Node node) => (node as ContextMark)?.Context.GetValueOrDefault(condition.Key);
    }

    /// <summary>What has no context within it is passed over and shared, however long a list it is.</summary>
    private bool HasContext(Node node) => node switch
    {
        ContextMark => true,
        { Parts: [] } and not Reference => false,
        _ when _hasContext.TryGetValue(node, out bool known) => known,
        _ when !RuntimeHelpers.TryEnsureSufficientExecutionStack() => throw Limits.TooDeep(reader.Place),
        _ => _hasContext[node] = node is Reference use ? HasContext(use.Rule.Body) : node.Parts.Any(HasContext),
    };

    /// <summary>The sentences of a node that pass at least one wanted node. Templates have no loops.</summary>
    private Node Having(Node node, Func<Node, bool> isWanted, Func<Node, bool> mayHold, Dictionary<Node, Node> done)
    {
        if (!mayHold(node))
        {
            return Node.Void;
        }

        if (done.TryGetValue(node, out Node? result))
        {
            return result;
        }

        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw Limits.TooDeep(reader.Place);
        }

        reader.Spend(node.Parts.Length / 8, reader.Place);
        Node[] parts = Array.ConvertAll(
            node is Reference use ? [use.Rule.Body] : node.Parts, part => Having(part, isWanted, mayHold, done));
        int[] possible = [.. Enumerable.Range(0, parts.Length).Where(i => parts[i] != Node.Void)];
        return done[node] = node switch
        {
            _ when isWanted(node) => node,
            _ when possible is [] => Node.Void,
            Reference { Rule: var rule } when parts[0] != rule.Body =>
                new Reference(new Rule(rule.Name, rule.Place) { Body = parts[0] }, rule.Place),
            Reference => node,
            Sequence when possible.Any(i => parts[i] == node.Parts[i]) => node,
            Sequence => Node.OneOf(Array.ConvertAll(
                possible, i => Node.InOrder([.. node.Parts[..i], parts[i], .. node.Parts[(i + 1)..]]))),
            _ => Rewriter.WithParts(node, parts),
        };
    }

    private IEnumerable<Condition> Read(YamlMap block, string section)
    {
        foreach ((YamlScalar key, YamlNode wanted) in block[section]?.AsMap(section).Entries.Values.ToArray() ?? [])
        {
            YamlNode? values = wanted is YamlMap map ? map["value"] : wanted.IsNull ? null : wanted;
            object? slot = (wanted as YamlMap)?["slot"]?.AsScalar("slot").Value;
            yield return new Condition(
                key.Text,
                values is null ? null : [.. values.AsList().Select(reader.ReadValue)],
                slot is true ? key.Text : slot as string,
                section == "excludes_context",
                key.Place);
        }
    }

    /// <param name="Key">The name in the context.</param>
    /// <param name="Values">The values that are required or excluded; null when none is named.</param>
    /// <param name="Slot">A slot that the value is copied to.</param>
    /// <param name="Excludes">Whether the values are the wrong ones.</param>
    /// <param name="Place">Where the key is written.</param>
    private sealed record Condition(string Key, object[]? Values, string? Slot, bool Excludes, Place Place)
    {
        /// <summary>Equal for conditions that ask the same.</summary>
        public string Signature =>
            $"{Key}\0{Slot}\0{Excludes}\0{Values?.Length}\0"
            + string.Join('\0', Values?.Select(value => value.GetType().Name + SlotText.Format(value)) ?? []);

        public bool Allows(object value) => Values is null || Values.Contains(value) != Excludes;

        public Node Copy(object value) => Slot is null ? Node.Null : new Assignment(Slot, value) { IsDefault = true };
    }
}
