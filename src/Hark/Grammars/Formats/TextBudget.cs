using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats;

/// <summary>
/// Holds all the files of one grammar to the limits on their size. Counting takes a hundredth of the time of parsing
/// and no memory, so what is too large is refused before a node is made, whatever its syntax.
/// </summary>
internal sealed class TextBudget
{
    private int _characters, _words, _signs;

    public void Spend(string text, string? path, bool isXml)
    {
        if ((_characters += text.Length) > Limits.FileBytes)
        {
            throw new HarkException(path, $"the grammar is larger than the limit of {Limits.FileBytes >> 20} MB.");
        }

        int verbatimEnd = -1;
        for (int at = 0, run = 0; at < text.Length; at++)
        {
            char c = text[at];
            bool isSign = c is '(' or '[' or '{' or '<' or '|' or '*' or '+' or '"' or '%' or '°';
            run = isSign || c is ')' or ']' or '}' or '>' or ';' or '=' or ',' or '$' || char.IsWhiteSpace(c)
                ? 0
                : run + 1;
            _signs += isSign ? 1 : 0;
            _words += run == 1 ? 1 : 0;
            if (run > Limits.WordLength || _words > Limits.Words || _signs > Limits.Signs)
            {
                throw PlaceOf(at - Math.Max(run - 1, 0)).Error(
                    run > Limits.WordLength ? $"this word is longer than the limit of {Limits.WordLength} letters."
                    : _words > Limits.Words ? $"the grammar has more than the limit of {Limits.Words} words."
                    : $"the grammar has more than the limit of {Limits.Signs} brackets and operators.");
            }

            at += isXml && c == '<' && at > verbatimEnd ? LengthOfXmlTag(at) : 0;
        }

        // The names and attributes in a tag are not words. Comments and CDATA count as the text that they are.
        int LengthOfXmlTag(int start)
        {
            ReadOnlySpan<char> rest = text.AsSpan(start + 1);
            if (rest is ['!', ..])
            {
                int close = rest is [_, '[', ..] ? rest.IndexOf("]]>") : rest is [_, '-', ..] ? rest.IndexOf("-->") : 0;
                verbatimEnd = close < 0 ? text.Length : start + close;
                return 0;
            }

            int length = Math.Max(0, rest.IndexOfAny('<', '>'));
            return length > Limits.WordLength
                ? throw PlaceOf(start).Error($"this tag is longer than the limit of {Limits.WordLength} characters.")
                : length;
        }

        Place PlaceOf(int at) =>
            new(path, text.AsSpan(0, at).Count('\n') + 1, at - text.AsSpan(0, at).LastIndexOf('\n'));
    }
}
