using System.Buffers;
using Hark.Grammars.Formats.Lines;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Rhasspy;

/// <summary>
/// Reads the sentences.ini of Rhasspy and voice2json: a section for each intent, with its sentences and its rules.
/// </summary>
/// <param name="numbers">Null for a language in which Hark cannot count.</param>
/// <param name="readSlotFile">The text and the path of the slot file of a name; null when there is none.</param>
internal sealed class RhasspyReader(NumberLanguage? numbers, Func<string, Place, (string, string)?> readSlotFile)
{
    private const int MaxRangeParts = 500_000;

    private static readonly SearchValues<char> NotInNames = SearchValues.Create("[]()<>{}|$\"',");

    private readonly OrderedDictionary<string, Section> _sections = [];
    private readonly Dictionary<string, Definition> _latestOfName = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Rule> _slots = [];
    private readonly Dictionary<(decimal, decimal, decimal), Node> _ranges = [];
    private readonly Queue<(Rule Rule, Line[] Lines, string Section)> _unread = [];
    private readonly ReadyMadeUses _readyMade = new();
    private readonly OrderedDictionary<string, Warning> _warnings = [];
    private bool _awaitsValues;
    private int _rangeParts;

    /// <summary>The intent that a line such as "[GetTime]" starts; null for any other line.</summary>
    public static string? SectionName(string line) =>
        Comments.Strip(line).Trim() is ['[', .. var name, ']'] && !name.AsSpan().ContainsAny(NotInNames)
        && name.Any(char.IsLetterOrDigit)
            ? name.Trim()
            : null;

    public RuleSet Read(IEnumerable<(string Text, string? Path)> files)
    {
        Place? start = null;
        foreach ((string text, string? path) in files)
        {
            start ??= new Place(path, 1, 1);
            Gather(text, path);
        }

        Intent[] intents =
        [
            .. from section in _sections.Values
               where section.Sentences.Count > 0
               select new Intent(section.Name, Parse(section.Sentences, section.Name), section.Place),
        ];
        while (_unread.TryDequeue(out (Rule Rule, Line[] Lines, string Section) next))
        {
            next.Rule.Body = Parse(next.Lines, next.Section);
        }

        Rule[] rules = [.. _sections.Values.SelectMany(section => section.Rules.Values).Select(rule => rule.Rule)];
        return intents.Length > 0
            ? new RuleSet(
                start!.Value, intents, rules)
            { Warnings = [.. _warnings.Values], AwaitsValues = _awaitsValues }
            : throw start!.Value.Error(
                "this looks like an INI file of settings. A Rhasspy grammar has sentences below each [Intent].");
    }

    /// <summary>A rule is read when it is first used, so as in Rhasspy a fault in an unused one does no harm.</summary>
    public Reference FindRule(string name, string section, Place place)
    {
        int dot = name.LastIndexOf('.');
        Definition definition = In(section, name)
            ?? (dot > 0 ? In(name[..dot], name[(dot + 1)..]) : _latestOfName.GetValueOrDefault(name))
            ?? throw place.Error($"undefined rule \"{name}\". Define it as in \"{name[(dot + 1)..]} = (a | b)\".");
        if (!definition.IsUsed)
        {
            definition.IsUsed = true;
            _unread.Enqueue((definition.Rule, [definition.Body], definition.Section));
        }

        return new Reference(definition.Rule, place);

        Definition? In(string intent, string rule) =>
            _sections.GetValueOrDefault(intent)?.Rules.GetValueOrDefault(rule);
    }

    public Node FindSlot(string name, string section, Place place)
    {
        if (!_slots.TryGetValue(name, out Rule? rule))
        {
            _slots[name] = rule = new Rule(name, place);
            if (readSlotFile(name, place) is var (text, path))
            {
                _unread.Enqueue((rule, [.. Lines(text, path)], section));
            }
            else
            {
                rule.Body = BuiltInSlot(name, place) ?? Missing(
                    place, $"there is no file slots/{name} beside the grammar, and Hark runs no slot programs.");
            }
        }

        return new Reference(rule, place);
    }

    /// <summary>Numbers that stand in a slot's text as digits, and alone are a number.</summary>
    public Node Range(decimal from, decimal to, decimal step, Place place)
    {
        if (!_ranges.TryGetValue((from, to, step), out Node? node))
        {
            if (numbers is null)
            {
                Warn(place, "Hark has no number words for the language: numbers can be typed in digits, not said.");
            }

            node = new NumberRange(from, to, step, place).ToNode(numbers);
            _ranges[(from, to, step)] = node = (_rangeParts += Node.Within([node]).Count()) <= MaxRangeParts
                ? AsSaid(node)
                : throw place.Error($"the ranges expand past the limit of {MaxRangeParts} parts.");
        }

        return node;
    }

    public Node Missing(Place place, string cause)
    {
        Warn(place, $"{cause} The sentences that need it are off until it is given values.");
        _awaitsValues = true;
        return Node.Void;
    }

    public void Warn(Place place, string cause) => _warnings.TryAdd(cause, new Warning(place, cause));

    private static Capture AsSaid(Node valued) => new(valued, null) { Wording = Wording.AsSaid };

    private static IEnumerable<Line> Lines(string text, string? path) =>
        from line in Comments.Lines(text)
        let content = line.Text.TrimStart()
        where content[0] != ';'
        select new Line(content, new Place(path, line.Number, line.Text.Length - content.Length + 1));

    private Node? BuiltInSlot(string name, Place place) => name.Split(',') switch
    {
        ["rhasspy/days"] =>
            ReadyMadeSlots.Any(place, Words.Split("Monday Tuesday Wednesday Thursday Friday Saturday Sunday")),
        ["rhasspy/months"] => ReadyMadeSlots.Any(
            place,
            Words.Split("January February March April May June July August September October November December")),
        ["rhasspy/number", var from, var to, .. var step] =>
            Parse([new Line(string.Join(',', [$"{from}..{to}", .. step]), place)], ""),
        _ => _readyMade.Find(name, place) is { } rule ? AsSaid(rule.Body) : null,
    };

    private Node Parse(IEnumerable<Line> lines, string section) =>
        Node.OneOf([.. lines.Select(line => new RhasspyTemplate(line.Text, line.Place, section, this).Read())]);

    private void Gather(string text, string? path)
    {
        (Section? section, Definition? open) = (null, null);
        foreach (Line line in Lines(text, path))
        {
            if (open is not null && line.Place.Column > open.Rule.Place.Column && !line.Text.Contains('=')
                && open.Body.Text.Length <= Limits.TemplateLength)
            {
                // In an INI file, a value goes on in the lines that are indented further.
                open.Body = open.Body with { Text = $"{open.Body.Text} {line.Text}" };
                continue;
            }

            open = null;
            if (SectionName(line.Text) is { } name)
            {
                _sections.TryAdd(name, new Section(name, line.Place));
                section = _sections[name];
            }
            else if (section is null)
            {
                throw line.Place.Error("a sentence must come below the name of its intent, such as [GetTime].");
            }
            else if (line.Text.IndexOf('=') is >= 0 and int equals)
            {
                string rule = line.Text[..equals].Trim().TrimStart('<').TrimEnd('>');
                var body = new Line(line.Text[(equals + 1)..].TrimEnd(';'), line.Place.After(equals + 1));
                open = rule.Length > 0 && !rule.AsSpan().ContainsAny("([{|")
                    ? new Definition(new Rule(rule, line.Place), section.Name) { Body = body }
                    : throw line.Place.After(equals).Error("\"=\" can only follow the name of a rule.");
                section.Rules[rule] = _latestOfName[rule] = open;
            }
            else
            {
                section.Sentences.Add(line);
            }
        }
    }

    private readonly record struct Line(string Text, Place Place);

    private sealed record Section(string Name, Place Place)
    {
        public List<Line> Sentences { get; } = [];

        public OrderedDictionary<string, Definition> Rules { get; } = [];
    }

    private sealed record Definition(Rule Rule, string Section)
    {
        public Line Body { get; set; }

        public bool IsUsed { get; set; }
    }
}
