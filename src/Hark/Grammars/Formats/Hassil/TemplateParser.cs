using System.Text;
using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;
using static Hark.Grammars.Formats.Hassil.Template;

namespace Hark.Grammars.Formats.Hassil;

internal sealed class TemplateParser(string text, Place start)
{
    private const string Reserved = "()[]{}<>|;";

    // Parsing comes before the count of parts that holds all the templates together to their limit.
    private const int MaxLength = 500_000;
    private int _at;

    private char Next => _at < text.Length ? text[_at] : '\0';

    private Place Place => start.After(_at);

    public static Template Parse(YamlNode node, string what)
    {
        YamlScalar scalar = node.AsScalar(what);
        var parser = new TemplateParser(scalar.Text, scalar.Place.After(scalar.IsPlain ? 0 : 1));
        Template template = scalar.Text.Length <= MaxLength
            ? parser.ReadGroup(depth: 0)
            : throw scalar.Place.Error($"the template is longer than the limit of {MaxLength} characters.");
        return parser._at == scalar.Text.Length
            ? template
            : throw parser.Place.Error($"this \"{parser.Next}\" closes nothing.");
    }

    private Template ReadGroup(int depth)
    {
        Place place = depth <= Limits.Nesting ? Place : throw Limits.TooNested(Place);
        List<Template> parts = [ReadSequence(depth)];
        char separator = Next;
        while (Next is Group.OneOf or Group.AnyOrder)
        {
            _at += Next == separator ? 1 : throw Place.Error("\"|\" and \";\" cannot share one pair of brackets.");
            parts.Add(ReadSequence(depth));
        }

        return parts is [var only] ? only : new Group(separator, [.. parts], place);
    }

    private Template ReadSequence(int depth)
    {
        Place start = Place;
        var parts = new List<Template>();
        while (Next is not ('\0' or ')' or ']' or '}' or '>' or Group.OneOf or Group.AnyOrder))
        {
            Place place = Place;
            parts.Add(Next switch
            {
                '(' => ReadBrackets(')', depth),
                '[' => new Group(Group.OneOf, [ReadBrackets(']', depth), new Text("", place)], place),
                '<' => new RuleUse(ReadName('>'), place),
                '{' => ReadName('}').Split(':', 2, StringSplitOptions.TrimEntries) switch
                {
                    [['@', .. var list]] => new ListUse(list, null, place),
                    [var list] when list.Contains("..") =>
                        throw place.Error($"a range needs a slot, as in {{{list}:slot}}."),
                    var names => new ListUse(names[0], names[^1] is ['@', ..] ? null : names[^1], place),
                },
                _ => ReadText(),
            });
        }

        return parts is [var only] ? only : new Group(Group.InOrder, [.. parts], start);
    }

    private Template ReadBrackets(char close, int depth)
    {
        (Place place, char open) = (Place, text[_at++]);
        Template inside = Next != close ? ReadGroup(depth + 1) : throw place.Error("these brackets are empty.");
        _at += Next == close ? 1 : throw place.Error($"this \"{open}\" is never closed with \"{close}\".");
        return inside;
    }

    private string ReadName(char close)
    {
        int end = text.IndexOf(close, _at);
        string name = end >= 0
            ? text[(_at + 1)..end].Trim()
            : throw Place.Error($"this \"{Next}\" is never closed with \"{close}\".");
        _at = name is not ([] or [.., ':']) ? end + 1 : throw Place.Error("a name is missing here.");
        return name;
    }

    private Text ReadText()
    {
        Place place = Place;
        var characters = new StringBuilder();
        for (; Next != '\0' && !Reserved.Contains(Next); _at++)
        {
            _at += Next == '\\' && _at + 1 < text.Length ? 1 : 0;
            characters.Append(Next);
        }

        return new Text(characters.ToString(), place);
    }
}
