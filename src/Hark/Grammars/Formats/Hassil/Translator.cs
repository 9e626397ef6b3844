using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;
using static Hark.Grammars.Formats.Hassil.Template;
using Endings =
    System.Collections.Generic.Dictionary<string, System.Collections.Generic.List<Hark.Grammars.Syntax.Node>>;

namespace Hark.Grammars.Formats.Hassil;

/// <summary>
/// Turns templates, where only spaces end words, into nodes of whole words. A part is translated knowing the stem of
/// a word that came before it, and whether letters may follow it. It gives its nodes grouped by the stem that each
/// leaves unfinished; nearly always there is one group, for no stem.
/// </summary>
/// <param name="reader">The grammar as a whole.</param>
/// <param name="block">The block whose own lists and rules come before the grammar's, if it has any.</param>
internal sealed class Translator(HassilReader reader, YamlMap? block)
{
    private const int MaxStems = 30_000;
    private const int MaxStemLetters = 200;

    private readonly Dictionary<string, Template> _templates = [];
    private readonly Dictionary<string, Rule> _rules = [];
    private readonly Dictionary<SlotList, Rule> _lists = [];
    private readonly Dictionary<object, Start> _starts = [];
    private readonly HashSet<object> _open = [];
    private int _depth;

    [Flags]
    private enum Start
    {
        WithSpace = 0,
        WithLetter = 1,
        Empty = 2,
    }

    /// <summary>A template that stands between spaces.</summary>
    public Node Translate(Template template) =>
        Node.OneOf([.. Translate(template, "", glued: false).GetValueOrDefault("", [])]);

    private static Endings Only(Node node, string stem = "") => new() { [stem] = [node] };

    private static void Add(Endings endings, string stem, Node node)
    {
        endings.TryAdd(stem, []);
        endings[stem].Add(node);
    }

    private Endings Translate(Template template, string stem, bool glued) => Inside(template, () => template switch
    {
        Text text => Credit(text, TranslateText(text, stem, glued)),
        Group { Separator: Group.InOrder, Parts: [_, ..] } group => TranslateSequence(group.Parts, stem, glued),
        Group { Separator: Group.InOrder } => TranslateText(new Text("", template.Place), stem, glued),
        Group { Separator: Group.OneOf } group => TranslateChoice(group.Parts, stem, glued),
        Group group => Apart(stem, TranslatePermutation(group), group),
        RuleUse use when stem == "" && !glued => Only(new Reference(RuleOf(use), use.Place)),
        RuleUse use => Translate(TemplateOf(use), stem, glued),
        _ => TranslateList((ListUse)template, stem, glued),
    });

    /// <summary>Every step into a template comes through here, to be held to the limits.</summary>
    private T Inside<T>(Template template, Func<T> step)
    {
        object? named = template switch
        {
            RuleUse rule => TemplateOf(rule),
            ListUse list => reader.FindList(list, block),
            _ => null,
        };
        if (named is not null && !_open.Add(named))
        {
            string name = (template as RuleUse)?.Name ?? ((ListUse)template).Name;
            throw template.Place.Error($"unsupported recursion: \"{name}\" uses itself, which hassil does not allow.");
        }

        _depth += _depth < 2 * Limits.Nesting ? 1 : throw Limits.TooNested(template.Place);
        reader.Spend(1, template.Place);
        T result = step();
        _depth--;
        _ = named is null || _open.Remove(named);
        return result;
    }

    private Endings TranslateText(Text text, string stem, bool glued)
    {
        var words = new List<Node>();
        string characters = text.Characters;
        int first = 0;
        for (int at = 0; at < characters.Length + (glued ? 0 : 1); at++)
        {
            if (at == characters.Length || EndsWord(characters[at]))
            {
                words.Add(Words.RunningText(stem + characters[first..at], text.Place.After(first - stem.Length)));
                words.Add(at < characters.Length ? Sign(characters[at], text.Place.After(at)) : Node.Null);
                (stem, first) = ("", at + 1);
            }
        }

        if (stem.Length > MaxStemLetters)
        {
            throw text.Place.Error($"this word grows past the limit of {MaxStemLetters} letters.");
        }

        reader.Spend(words.Count / 2, text.Place);
        words.RemoveAll(word => word is Sequence { Parts: [] });
        return Only(Node.InOrder([.. words]), glued ? stem + characters[first..] : "");
    }

    /// <summary>Among matches, hassil prefers the one with the most text that is written in its template.</summary>
    private Endings Credit(Text text, Endings endings)
    {
        int characters = text.Characters.AsSpan().Trim().Length;
        if (reader.IsForHomeAssistant && characters > 0 && !_open.OfType<SlotList>().Any())
        {
            List<Node> only = endings.Values.Single();
            Node[] words = only[0] is Sequence ? only[0].Parts : [only[0]];
            only[0] = Node.InOrder([.. words, Preference.ForLiteral(characters)]);
        }

        return endings;
    }

    private static bool EndsWord(char c) => char.IsWhiteSpace(c) || Words.Signs.Contains(c);

    private Node Sign(char c, Place place) =>
        char.IsWhiteSpace(c) ? Node.Null
        : LanguageTag.IsEnglish(reader.Language)
            ? Node.OneOf(new Word($"{c}", place, typedOnly: true), new Word(c == '%' ? "percent" : "degrees", place))
        : new Word($"{c}", place, typedOnly: true);

    private Endings TranslateChoice(Template[] options, string stem, bool glued)
    {
        var endings = new Endings();
        foreach (Template option in options)
        {
            foreach ((string left, List<Node> nodes) in Translate(option, stem, glued))
            {
                nodes.ForEach(node => Add(endings, left, node));
            }
        }

        return endings;
    }

    private Node TranslatePermutation(Group group)
    {
        Node permutation = Node.AnyOrder(Array.ConvertAll(group.Parts, Translate), group.Place);
        reader.Spend(group.Parts.Length << (group.Parts.Length - 1), group.Place);
        return permutation;
    }

    private Endings TranslateSequence(Template[] parts, string stem, bool glued)
    {
        bool[] gluedAfter = new bool[parts.Length];
        for (int i = parts.Length - 1; i >= 0; i--)
        {
            gluedAfter[i] = glued;
            Start start = StartOf(parts[i]);
            glued = start.HasFlag(Start.WithLetter) || (glued && start.HasFlag(Start.Empty));
        }

        var settled = new List<Node>();
        Endings open = Only(Node.Null, stem);
        for (int i = 0; i < parts.Length; i++)
        {
            var next = new Endings();
            foreach ((string before, List<Node> heads) in open)
            {
                Node head = Node.OneOf([.. heads]);
                foreach ((string after, List<Node> tails) in Translate(parts[i], before, gluedAfter[i]))
                {
                    Node joined = head == Node.Null
                        ? Node.OneOf([.. tails])
                        : Node.InOrder(head, Node.OneOf([.. tails]));
                    Add(next, after, joined.Depth <= Limits.Depth ? joined : throw Limits.TooDeep(parts[i].Place));
                }
            }

            if (next.Count > MaxStems)
            {
                throw parts[i].Place.Error(
                    $"parts with no space between them spell more than the limit of {MaxStems} words.");
            }

            if (next.Count == 1)
            {
                settled.Add(Node.OneOf([.. next.Values.First()]));
                next = Only(Node.Null, next.Keys.First());
            }

            open = next;
        }

        settled.RemoveAll(node => node is Sequence { Parts: [] });
        Node common = Node.InOrder([.. settled]);
        return open.ToDictionary(
            ending => ending.Key,
            ending => (List<Node>)[open.Count == 1 ? common : Node.InOrder(common, Node.OneOf([.. ending.Value]))]);
    }

    private Endings TranslateList(ListUse use, string stem, bool glued)
    {
        SlotList list = reader.FindList(use, block);
        if (list.StandsApart || (stem == "" && !glued))
        {
            return Apart(stem, new Capture(new Reference(RuleOf(list), use.Place), use.Slot), use);
        }

        // The list is part of a longer word, as in "{name}'s", so each value makes words of its own.
        var endings = new Endings();
        foreach (ListValue value in (list.Names?.Values ?? []).Concat(list.Values))
        {
            object meaning = value.Value ?? throw value.Said.Place.Error(
                $"this value needs an \"out\", because line {use.Place.Line} joins {{{list.Name}}} to letters.");
            Node mark = use.Slot is null ? Node.Null : new Assignment(use.Slot, meaning);
            foreach ((string left, List<Node> nodes) in Translate(value.Said, stem, glued))
            {
                Add(endings, left, WithContext(value, Node.OneOf([.. nodes]), mark));
            }
        }

        return endings;
    }

    /// <summary>Numbers and permutations are words of their own, with or without a space before them.</summary>
    private static Endings Apart(string stem, Node node, Template template) =>
        Only(stem == "" ? node : Node.InOrder(Words.RunningText(stem, template.Place), node));

    /// <summary>The words come first and unnested, which lets the matcher dismiss a value at a glance.</summary>
    private static Node WithContext(ListValue value, Node said, Node mark)
    {
        Node context = value.Context is null ? Node.Null : new ContextMark(value.Context);
        return Node.InOrder([.. said is Sequence ? said.Parts : [said], mark, context]);
    }

    private Node TranslateValue(ListValue value) =>
        WithContext(value, Translate(value.Said), value.Value is null ? Node.Null : new Assignment(null, value.Value));

    private Rule RuleOf(RuleUse use) => _rules.TryGetValue(use.Name, out Rule? rule)
        ? rule
        : _rules[use.Name] = new Rule(use.Name, use.Place) { Body = Translate(TemplateOf(use)) };

    private Rule RuleOf(SlotList list)
    {
        if ((list.Translated ?? _lists.GetValueOrDefault(list)) is not { } rule)
        {
            Node body = list.Numbers ?? new Choice(Array.ConvertAll(list.Values, TranslateValue));
            body = list.Names is var (names, _) ? Node.OneOf(names, body) : body;
            body = list.IsWildcard ? Node.OneOf(body, new Wildcard()) : body;
            _lists[list] = rule = new Rule(list.Name, list.Place) { Body = body };
            list.Translated = rule.Body.HasReferences ? null : rule;
        }

        return rule;
    }

    private Template TemplateOf(RuleUse use) => _templates.TryGetValue(use.Name, out Template? template)
        ? template
        : _templates[use.Name] = TemplateParser.Parse(reader.FindRule(use, block), "an expansion rule");

    private Start StartOf(Template template) => template switch
    {
        Text { Characters: [] } => Start.Empty,
        Text text => EndsWord(text.Characters[0]) ? Start.WithSpace : Start.WithLetter,
        ListUse use => reader.FindList(use, block).StandsApart ? Start.WithSpace : Start.WithLetter,
        _ when _starts.TryGetValue(template, out Start known) => known,
        _ => _starts[template] = Inside(template, () => template switch
        {
            RuleUse use => StartOf(TemplateOf(use)),
            Group { Separator: Group.OneOf } group =>
                group.Parts.Aggregate(Start.WithSpace, (all, part) => all | StartOf(part)),
            Group { Separator: Group.InOrder } group => group.Parts.Aggregate(Start.Empty, (before, part) =>
                before.HasFlag(Start.Empty) ? (before & Start.WithLetter) | StartOf(part) : before),
            _ => Start.WithSpace,
        }),
    };
}
