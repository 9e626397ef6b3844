using Hark.Grammars.Formats.Lines;
using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Rhino;

/// <summary>Reads a context of Picovoice's Rhino as its console exports it: expressions, slots and macros.</summary>
internal sealed class RhinoReader(YamlMap context)
{
    private readonly Dictionary<string, Rule> _slots = [], _macros = [];
    private readonly Queue<(Rule Rule, YamlNode Phrases)> _unread = [];
    private readonly ReadyMadeUses _readyMade = new();

    public static bool Recognizes(YamlMap top) => top["expressions"] is not null || top["context"] is YamlMap;

    public static RuleSet Read(YamlMap top) => new RhinoReader(top["context"]?.AsMap("context") ?? top).Read();

    private RuleSet Read()
    {
        YamlMap expressions = context["expressions"]?.AsMap("expressions")
            ?? throw context.Place.Error("a Rhino context needs \"expressions\", with a list for each intent.");
        Intent[] intents =
            [.. expressions.Entries.Values.Select(
                entry => new Intent(entry.Key.Text, Parse(entry.Value), entry.Key.Place))];
        while (_unread.TryDequeue(out (Rule Rule, YamlNode Phrases) macro))
        {
            macro.Rule.Body = Parse(macro.Phrases);
        }

        IEnumerable<Rule> Unused(string section, Dictionary<string, Rule> used) =>
            from entry in context[section]?.AsMap(section).Entries.Values.ToArray() ?? []
            where !used.ContainsKey(entry.Key.Text)
            select new Rule(entry.Key.Text, entry.Key.Place);
        return new RuleSet(context.Place, intents, [.. Unused("slots", _slots), .. Unused("macros", _macros)]);
    }

    private Node Parse(YamlNode expressions) => Node.OneOf(
    [
        .. expressions.AsList().Where(node => !node.IsNull).Select(node => node.AsScalar("an expression"))
            .Select(text => new Expression(text.Text, text.Place.After(text.IsPlain ? 0 : 1), this).Read()),
    ]);

    private Rule Macro(string name, Place place)
    {
        if (!_macros.TryGetValue(name, out Rule? rule))
        {
            _macros[name] = rule = new Rule(name, place);
            _unread.Enqueue((rule, Definition("macros", name, place)));
        }

        return rule;
    }

    private Rule Slot(string type, Place place) => _slots.GetValueOrDefault(type) ?? (_slots[type] = type switch
    {
        "pv.SingleDigitInteger" => ReadyMadeSlots.Range(0, 9, 1, place),
        "pv.TwoDigitInteger" => ReadyMadeSlots.Range(0, 99, 1, place),
        "pv.SingleDigitOrdinal" => ReadyMadeSlots.Ordinal(1, 9, place),
        "pv.TwoDigitOrdinal" => ReadyMadeSlots.Ordinal(1, 99, place),
        "pv.Percent" => ReadyMadeSlots.Percent(place),
        "pv.Alphabetic" => Character(type, [], place),
        "pv.Alphanumeric" => Character(type, Characters.Digits(place, withOh: false), place),
        _ => _readyMade.Find(type, place) ?? new Rule(type, place)
        {
            Body = new Choice([.. Definition("slots", type, place).AsList().Where(node => !node.IsNull).Select(Value)]),
        },
    });

    private static Rule Character(string type, Node[] digits, Place place) => new(type, place)
    {
        Body = Node.InOrder(
            new Choice([.. Characters.LetterNames(place), .. Characters.CodeWords(place), .. digits]),
            new Assignment(null, new Formula(Operation.ToLower, new Lookup(Lookup.Own)))),
    };

    private static Node Value(YamlNode node)
    {
        string text = node.AsScalar("a slot's value").Text.Trim();
        Node words = Words.RunningText(text, node.Place);
        return Node.Within([words]).OfType<Word>().ToArray() is [_, ..] said
            ? Node.InOrder([.. said, new Assignment(null, text)])
            : Node.Void;
    }

    private YamlNode Definition(string section, string name, Place place) =>
        context[section]?.AsMap(section).Entries.GetValueOrDefault(name)?.Value
        ?? throw place.Error($"undefined {section[..^1]} \"{name}\": it is not among the {section}.");

    /// <summary>In Rhino, square brackets hold a choice, and round ones a choice that may be left out.</summary>
    private sealed class Expression(string text, Place start, RhinoReader reader) : TemplateScanner(text, start)
    {
        protected override char Separator => IsInBrackets ? ',' : '\0';

        protected override Node ReadItem()
        {
            Place place = Place;
            if (Next is '[' or '(')
            {
                return Next == '[' ? ReadGroup(']') : Node.Optional(ReadGroup(')'));
            }

            string token = ReadWhile(rest => !"[](){}<>|".Contains(rest[0]) && rest[0] != Separator);
            return token.TrimEnd('?', '!', '.', ',') switch
            {
                ['@', .. var macro] => new Reference(reader.Macro(macro, place), place),
                ['$', .. var slot] => slot.Split(':') is [{ Length: > 0 } type, { Length: > 0 } name]
                    ? new Capture(new Reference(reader.Slot(type, place), place), name)
                    : throw place.Error($"a slot needs its type and its name, as in ${slot.Split(':')[0]}:name."),
                _ => Words.RunningText(token, place),
            };
        }
    }
}
