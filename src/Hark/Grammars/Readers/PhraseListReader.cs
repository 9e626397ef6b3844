using System.Buffers;
using Hark.Phonetics.Files;

namespace Hark.Grammars.Readers;

/// <summary>Reads one phrase a line. A line that starts with "#" is a comment.</summary>
internal static class PhraseListReader
{
    private static readonly SearchValues<char> Syntax = SearchValues.Create("<>[]{}()|=");

    public static RuleSet Read(string text, string? path)
    {
        var phrases = new List<Node>();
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

            Node[] words =
            [
                .. Words.Located(line, new Place(path, number, 1))
                    .Where(word => word.Text.Any(char.IsLetterOrDigit) || word.Text is "&" or "%" or "+")
                    .Select(word => Words.Phrase(word.Text, word.Place)),
            ];
            if (words.Length > 0)
            {
                phrases.Add(Node.InOrder(words));
            }
        }

        var start = new Place(path, 1, 1);
        return new RuleSet(start, [new Intent(null, Node.OneOf([.. phrases]), start)], []);
    }
}
