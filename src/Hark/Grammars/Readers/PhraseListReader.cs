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

            var words = new List<Node>();
            int column = 0;
            foreach (string word in Words.Split(line))
            {
                column = line.IndexOf(word, column, StringComparison.Ordinal);
                if (word.Any(char.IsLetterOrDigit) || word is "&" or "%" or "+")
                {
                    words.Add(Words.Phrase(word, new Place(path, number, column + 1)));
                }

                column += word.Length;
            }

            if (words.Count > 0)
            {
                phrases.Add(Node.InOrder([.. words]));
            }
        }

        var start = new Place(path, 1, 1);
        return new RuleSet(start, [new Intent(null, Node.OneOf([.. phrases]), start)], []);
    }
}
