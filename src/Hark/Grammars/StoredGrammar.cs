using System.Globalization;
using Hark.Core.Storage;
using Hark.Grammars.Syntax;

namespace Hark.Grammars;

// The section "RULE": a grammar as its nodes, whatever its syntax was. A name that may be absent is texts[0 or 1].
//
//   name                  the language
//   texts[R]              the names of the rules
//   i32 N, then N nodes   i32 kind; table i32[] its parts, which are earlier nodes; then the kind's own fields
//   table i32[R]          each rule's body
//   i32 I, then I times   an intent's name, and i32 its sentences
//   i32 S, then S times   texts[], the words of a phrase that may be skipped
//
// Not stored: places in the source, hassil's templates and contexts, and which digits may be typed for a range.
internal static class StoredGrammar
{
    public const string Tag = "RULE";

    private const decimal MaxAddend = 1e20m;

    private enum Kind
    {
        Word,
        Sequence,
        Choice,
        Repeat,
        Reference,
        Garbage,
        Capture,
        Number,
        Addend,
        Assignment,
        Wildcard,
        Preference,
        Respelling,
        Remark,
        Wording,
    }

    private enum ValueKind
    {
        Text,
        Number,
        Flag,
        Lookup,
        Formula,
    }

    /// <summary>Whether this is the grammar that was stored, now or before ranges had informal readings.</summary>
    public static bool Holds(ReadOnlySpan<byte> section, Grammar grammar)
    {
        var formal =
            new Rewriter(node => node is Choice { Parts: [var plain, Choice { IsInformal: true }] } ? plain : null);
        return section.SequenceEqual(Write(grammar).Span) || section.SequenceEqual(Write(
            grammar, [.. grammar.ActiveIntents.Select(i => i with { Sentences = formal.Rewrite(i.Sentences) })]).Span);
    }

    public static ReadOnlyMemory<byte> Write(Grammar grammar) => Write(grammar, grammar.ActiveIntents);

    private static ReadOnlyMemory<byte> Write(Grammar grammar, IReadOnlyList<Intent> intents)
    {
        // A node is deeper than its parts, so this order puts them before it.
        IEnumerable<Node> roots = intents.Select(intent => intent.Sentences);
        Node[] nodes = [.. Node.Within(roots).OrderBy(node => node.Depth)];
        Rule[] rules = [.. nodes.OfType<Reference>().Select(reference => reference.Rule).Distinct()];
        var numbers = new Dictionary<object, int>();
        foreach (object[] numbered in (object[][])[nodes, rules])
        {
            for (int i = 0; i < numbered.Length; i++)
            {
                numbers[numbered[i]] = i;
            }
        }

        SectionWriter section = new SectionWriter()
            .Name(grammar.Language).Texts(Array.ConvertAll(rules, rule => rule.Name)).Int(nodes.Length);
        Array.ForEach(nodes, node => WriteNode(section, node, numbers));
        section.Table<int>(Array.ConvertAll(rules, rule => numbers[rule.Body])).Int(intents.Count);
        foreach (Intent intent in intents)
        {
            section.Name(intent.Name).Int(numbers[intent.Sentences]);
        }

        section.Int(grammar.Rules.Skips.Count);
        foreach (Word[] skip in grammar.Rules.Skips)
        {
            section.Texts(Array.ConvertAll(skip, word => word.Text));
        }

        return section.Bytes;
    }

    /// <summary>The nodes are compiled again, which holds them to every limit on a grammar.</summary>
    public static Grammar Read(ModelFile file)
    {
        (SectionReader section, Place place) = (file.Read(Tag), new Place(file.Name));
        string? language = section.Name();
        Rule[] rules = Array.ConvertAll(section.Texts(), name => new Rule(name, place));
        List<Node> nodes = [];
        for (int count = section.Int(); nodes.Count < count;)
        {
            nodes.Add(ReadNode(section, nodes, rules, place));
            section.Require(nodes[^1].Depth <= Limits.Depth, "the nodes nest too deeply");
        }

        Node[] bodies = ReadNodes(section, nodes, rules.Length);
        for (int i = 0; i < rules.Length; i++)
        {
            rules[i].Body = bodies[i];
        }

        List<Intent> intents = [];
        for (int count = section.Int(); intents.Count < count;)
        {
            intents.Add(new Intent(section.Name(), nodes[section.Int(0, nodes.Count - 1)], place));
        }

        List<Word[]> skips = [];
        for (int count = section.Int(); skips.Count < count;)
        {
            skips.Add(Array.ConvertAll(section.Texts(), text => new Word(text, place)));
            section.Require(skips[^1].Length > 0, "a phrase to skip is empty");
        }

        bool isRanked = nodes.Exists(node => node is Preference or Wildcard);
        return Grammar.Create(
            new RuleSet(place, intents, rules) { Language = language, Skips = skips, IsRanked = isRanked });
    }

    private static void WriteNode(SectionWriter section, Node node, Dictionary<object, int> numbers)
    {
        _ = node switch
        {
            Word word => Start(Kind.Word).Text(word.Text).Flag(word.TypedOnly),
            Choice choice => Start(Kind.Choice).Table<float>(choice.Costs),
            Repeat repeat => Start(Kind.Repeat).Int(repeat.Min).Int(repeat.Max).Float((float)repeat.Probability),
            Reference reference => Start(Kind.Reference).Int(numbers[reference.Rule]),
            Garbage => Start(Kind.Garbage),
            Capture { Wording: { } wording } capture => Start(Kind.Wording).Name(capture.Slot)
                .Name(wording.Substitution).Table<int>(Array.ConvertAll(wording.Conversions, how => (int)how)),
            Capture capture => Start(Kind.Capture).Name(capture.Slot),
            Number => Start(Kind.Number),
            Addend addend => Start(Kind.Addend).Text(addend.Amount.ToString(CultureInfo.InvariantCulture)),
            Assignment set => Start(Kind.Assignment).Name(set.Slot).Value(set.Value).Flag(set.IsDefault),
            Wildcard => Start(Kind.Wildcard),
            Preference preference => Start(Kind.Preference).Table([preference.Rank]),
            Respelling respelling => Start(Kind.Respelling).Text(respelling.Text),
            Remark remark => Start(Kind.Remark).Text(remark.Key).Text(remark.Text),
            Sequence or ContextMark or NumberRespelling => Start(Kind.Sequence),
            _ => throw new InvalidOperationException($"{node} has no stored form."),
        };

        SectionWriter Start(Kind kind) =>
            section.Int((int)kind).Table<int>(Array.ConvertAll(node.Parts, part => numbers[part]));
    }

    private static Node ReadNode(SectionReader section, List<Node> earlier, Rule[] rules, Place place)
    {
        var kind = (Kind)section.Int(0, (int)Kind.Wording);
        int? partCount = kind switch
        {
            Kind.Sequence or Kind.Choice => null,
            Kind.Repeat or Kind.Capture or Kind.Wording or Kind.Number => 1,
            _ => 0,
        };
        Node[] parts = ReadNodes(section, earlier, partCount);
        return kind switch
        {
            Kind.Word => new Word(section.Text(), place, section.Flag()),
            Kind.Sequence => new Sequence(parts),
            Kind.Choice => new Choice(parts, ReadCosts(section, parts.Length)),
            Kind.Repeat => Repeat.Checked(parts[0], section.Int(), section.Int(), section.Float(), place),
            Kind.Reference => new Reference(rules[section.Int(0, rules.Length - 1)], place),
            Kind.Garbage => new Garbage(),
            Kind.Capture => new Capture(parts[0], section.Name()),
            Kind.Wording => new Capture(parts[0], section.Name())
            {
                Wording = new(section.Name(), [.. section.Table<int>().Span.ToArray().Select(how => (Operation)how)]),
            },
            Kind.Number => new Number(parts[0], _ => null),
            Kind.Addend => ReadAddend(section),
            Kind.Wildcard => new Wildcard(),
            Kind.Preference => new Preference(section.Table<long>(1)[0]),
            Kind.Respelling => new Respelling(section.Text()),
            Kind.Remark => new Remark(section.Text(), section.Text()),
            _ => new Assignment(section.Name(), section.Value()) { IsDefault = section.Flag() },
        };
    }

    private static Node[] ReadNodes(SectionReader section, List<Node> known, int? count)
    {
        int[] numbers = section.Table<int>(count).Span.ToArray();
        section.Require(Array.TrueForAll(numbers, number => (uint)number < known.Count), "a node is out of range");
        return Array.ConvertAll(numbers, number => known[number]);
    }

    private static float[]? ReadCosts(SectionReader section, int options)
    {
        float[] costs = section.Table<float>().Span.ToArray();
        section.Require(
            costs is [] || (costs.Length == options && Array.TrueForAll(costs, cost => cost is >= 0 and < 1e4f)),
            "a choice's weights are not valid");
        return costs is [] ? null : costs;
    }

    private static Addend ReadAddend(SectionReader section)
    {
        bool isNumber = SlotText.TryParseNumber(section.Text(), out decimal amount);
        section.Require(isNumber && Math.Abs(amount) < MaxAddend, "a number is out of range");
        return new Addend(amount);
    }

    private static SectionWriter Name(this SectionWriter section, string? name) =>
        section.Texts(name is null ? [] : [name]);

    private static string? Name(this SectionReader section) => section.Texts() is [var name, ..] ? name : null;

    private static SectionWriter Value(this SectionWriter section, object value) => value switch
    {
        double number => section.Int((int)ValueKind.Number).Table([number]),
        bool flag => section.Int((int)ValueKind.Flag).Flag(flag),
        Lookup lookup =>
            section.Int((int)ValueKind.Lookup).Text(lookup.Rule).Name(lookup.Property).Flag(lookup.WantsText),
        Formula formula => section.Int((int)ValueKind.Formula).Int((int)formula.Operation)
            .Value(formula.Left).Value(formula.Right ?? false),
        _ => section.Int((int)ValueKind.Text).Text((string)value),
    };

    private static object Value(this SectionReader section, int depth = 0)
    {
        section.Require(depth <= Formula.MaxDepth, "a formula nests too deeply");
        object value = (ValueKind)section.Int(0, (int)ValueKind.Formula) switch
        {
            ValueKind.Formula => new Formula(
                (Operation)section.Int(0, (int)Operation.ToClock), section.Value(depth + 1), section.Value(depth + 1)),
            ValueKind.Text => section.Text(),
            ValueKind.Number => section.Table<double>(1)[0],
            ValueKind.Flag => section.Flag(),
            _ => new Lookup(section.Text(), section.Name(), section.Flag()),
        };
        section.Require(value is not double number || double.IsFinite(number), "a number is out of range");
        return value;
    }
}
