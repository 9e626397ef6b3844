using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Lines;

/// <summary>What the one-line templates of Rhasspy and Rhino share: sequences, alternatives and brackets.</summary>
internal abstract class TemplateScanner(string text, Place start)
{
    private int _at, _nesting;

    /// <summary>What stands between alternatives.</summary>
    protected abstract char Separator { get; }

    protected ReadOnlySpan<char> Rest => text.AsSpan(_at);

    /// <summary>Zero at the end.</summary>
    protected char Next => _at < text.Length ? text[_at] : '\0';

    protected Place Place => start.After(_at);

    protected bool IsInBrackets => _nesting > 0;

    public Node Read()
    {
        Node node = text.Length <= Limits.TemplateLength
            ? ReadAlternatives()
            : throw start.Error($"the template is longer than the limit of {Limits.TemplateLength} characters.");
        return Rest.IsEmpty ? node : throw Place.Error($"this \"{Next}\" closes nothing.");
    }

    /// <summary>Reads what starts at the next character, which is no space and no separator.</summary>
    protected abstract Node ReadItem();

    protected Node ReadGroup(char close)
    {
        (Place place, char open) = (Place, text[_at++]);
        Node inside = ++_nesting <= Limits.Nesting ? ReadAlternatives() : throw Limits.TooNested(place);
        _nesting--;
        return Take(close) ? inside : throw place.Error($"this \"{open}\" is never closed with \"{close}\".");
    }

    /// <summary>What stands between the next character and <paramref name="close"/>.</summary>
    protected string ReadEnclosed(char close)
    {
        int end = text.IndexOf(close, _at);
        string inside = end > _at
            ? text[(_at + 1)..end]
            : throw Place.Error($"this \"{Next}\" is never closed with \"{close}\".");
        _at = end + 1;
        return inside;
    }

    /// <summary>The characters up to white space, or up to a rest of the text that is not wanted.</summary>
    protected string ReadWhile(Func<ReadOnlySpan<char>, bool> goesOn)
    {
        int first = _at;
        while (!Rest.IsEmpty && !char.IsWhiteSpace(Next) && goesOn(Rest))
        {
            _at++;
        }

        return text[first.._at];
    }

    protected bool Take(char wanted)
    {
        bool found = Next == wanted;
        _at += found ? 1 : 0;
        return found;
    }

    protected void SkipSpaces() => _at = text.Length - Rest.TrimStart().Length;

    private Node ReadAlternatives()
    {
        List<Node> options = [];
        do
        {
            List<Node> items = [];
            for (SkipSpaces(); !Rest.IsEmpty && Next is not (')' or ']') && Next != Separator; SkipSpaces())
            {
                int before = _at;
                items.Add(ReadItem());
                _ = _at > before ? 0 : throw Place.Error($"\"{Next}\" cannot stand here.");
            }

            options.Add(Words.AsOption(items));
        }
        while (!Rest.IsEmpty && Take(Separator));
        return Node.OneOf([.. options]);
    }
}
