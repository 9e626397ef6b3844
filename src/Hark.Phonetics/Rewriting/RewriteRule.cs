namespace Hark.Phonetics.Rewriting;

/// <summary>Replaces a focus that stands between two contexts. More than one output forks the pronunciation.</summary>
internal sealed class RewriteRule
{
    private readonly Element[] _leftwards;
    private readonly Element[] _rightwards;
    private readonly Element[][] _outputs;

    // The focus's classes and their offsets. The nth class of an output takes the member that pairs with the nth.
    private readonly (Element Class, int Offset)[] _classes;

    public RewriteRule(Element[] left, Element[] focus, Element[] right, Element[][] outputs, string text)
    {
        Element[] symbols = [.. focus.Where(element => !element.IsMark)];
        _leftwards = [.. Enumerable.Reverse(left)];
        _rightwards = [.. focus, .. right];
        _outputs = outputs;
        _classes = [.. symbols.Select((element, offset) => (element, offset)).Where(item => item.element.IsClass)];
        First = symbols[0].Members;
        Second = symbols is [_, { Members: [var only] }, ..] ? only : null;
        Length = symbols.Length;
        Text = text;
    }

    /// <summary>The symbols that the focus can start with.</summary>
    public short[] First { get; }

    /// <summary>
    /// The focus's second symbol, if it can only be one: a quick way to pass over a dictionary entry.
    /// </summary>
    public short? Second { get; }

    /// <summary>How many segments the focus covers.</summary>
    public int Length { get; }

    public int Choices => _outputs.Length;

    /// <summary>The rule as its file has it.</summary>
    public string Text { get; }

    public bool Matches(ReadOnlySpan<Segment> text, int at) =>
        Element.Match(_rightwards, text, at, 1) && Element.Match(_leftwards, text, at, -1);

    /// <summary>
    /// Appends one output. An output as long as the focus keeps all its marks and origins; any other keeps the first.
    /// <paramref name="pending"/> carries marks over to whichever segment comes next.
    /// </summary>
    public void Write(
        ReadOnlySpan<Segment> focus, int choice, Marks everywhere, List<Segment> result, ref Marks pending)
    {
        Element[] output = _outputs[choice];
        int length = 0;
        foreach (Element element in output)
        {
            length += element.IsMark ? 0 : 1;
        }

        pending |= focus[0].Marks;
        int written = 0;
        int paired = 0;
        foreach (Element element in output)
        {
            if (element.IsMark)
            {
                pending |= element.Marks;
                continue;
            }

            short symbol = element.Members[0];
            if (element.IsClass)
            {
                (Element from, int offset) = _classes[paired++];
                symbol = element.Members[from.Members.AsSpan().IndexOf(focus[offset].Symbol)];
            }

            Segment source = length == Length ? focus[written++] : focus[0] with { Marks = Marks.None };
            result.Add(new Segment(symbol, source.Marks | pending | everywhere, source.Origin));
            pending = Marks.None;
        }
    }
}
