using System.Buffers;
using Hark.Grammars.Syntax;
using Hark.IO.Text;

namespace Hark.Grammars.Formats.PhraseLists;

/// <summary>Reads one phrase a line. A line that starts with "#" is a comment.</summary>
internal static class PhraseListReader
{
    private static readonly SearchValues<char> Syntax = SearchValues.Create("<>[]{}()|=");

    public static RuleSet Read(string text, string? path)
    {
        var phrases = new List<Node>();
        List<Warning> warnings = [];
        foreach ((string line, int number) in TextFile.Lines(text))
        {
            if (line.AsSpan().TrimStart() is ['#', ..])
            {
                continue;
            }

            if (line.AsSpan().IndexOfAny(Syntax) is >= 0 and int at)
            {
                throw new Place(path, number, at + 1).Error(
                    $"\"{line[at]}\" has no meaning in a list of phrases. For choices, optional words and slots, " +
                    "write a JSGF rule such as \"public <name> = (a | b) [c];\".");
            }

            if (warnings.Count == 0 && SecondColumn(line) is > 0 and int column)
            {
                warnings.Add(new Warning(
                    new Place(path, number, column + 1),
                    "this looks like a second column, but the whole line is one phrase that must be said."));
            }

            Node[] words =
            [
                .. Words.Located(line, new Place(path, number, 1))
                    .Where(word => word.Text.Any(char.IsLetterOrDigit) || word.Text is "&" or "%" or "+")
                    .Select(word => Words.RunningText(word.Text, word.Place)),
            ];
            if (words.Length > 0)
            {
                phrases.Add(Node.InOrder(words));
            }
        }

        var start = new Place(path, 1, 1);
        return new RuleSet(start, [new Intent(null, Node.OneOf([.. phrases]), start)], []) { Warnings = warnings };
    }

    /// <summary>Where a spreadsheet's next cell starts, or 0. People put a space after their own commas.</summary>
    private static int SecondColumn(string line)
    {
        int first = line.Length - line.AsSpan().TrimStart(" \t,;").Length;
        for (int at = first + 1; at < line.Length; at++)
        {
            if (line[at - 1] is '\t' or ',' or ';' && char.IsLetter(line[at]))
            {
                return at;
            }
        }

        return 0;
    }
}
