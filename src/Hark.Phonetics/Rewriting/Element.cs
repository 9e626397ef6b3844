namespace Hark.Phonetics.Rewriting;

/// <summary>One item of a pattern: any of some symbols, or, taking no room, any of some marks.</summary>
/// <param name="Members">In the order written, which pairs the members of two classes. Empty for marks.</param>
/// <param name="Marks">The marks, one of which must be in the gap.</param>
/// <param name="IsClass">Whether it was written as a class or in brackets.</param>
/// <param name="Least">How often it must occur.</param>
/// <param name="Most">How often it may occur.</param>
internal sealed record Element(
    short[] Members, Marks Marks = Marks.None, bool IsClass = false, int Least = 1, int Most = 1)
{
    /// <summary>The longest run that a starred element matches.</summary>
    public const int LongestRun = 24;

    public bool IsMark => Members.Length == 0;

    public bool Holds(short symbol) => Members.Length == 1 ? Members[0] == symbol : Members.AsSpan().Contains(symbol);

    /// <summary>
    /// Whether a pattern matches from the gap before <c>text[gap]</c>, rightwards (1) or leftwards (-1).
    /// </summary>
    public static bool Match(ReadOnlySpan<Element> pattern, ReadOnlySpan<Segment> text, int gap, int direction)
    {
        for (int i = 0; i < pattern.Length; i++)
        {
            Element element = pattern[i];
            if (element.IsMark)
            {
                if (gap == text.Length || (text[gap].Marks & element.Marks) == 0)
                {
                    return false;
                }

                continue;
            }

            for (int taken = 0; taken < element.Most; taken++, gap += direction)
            {
                if (taken >= element.Least && Match(pattern[(i + 1)..], text, gap, direction))
                {
                    return true;
                }

                int next = direction > 0 ? gap : gap - 1;
                if ((uint)next >= (uint)text.Length || !element.Holds(text[next].Symbol))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
