using System.Buffers;
using System.Globalization;
using Hark.Grammars.Formats.Lines;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.PhraseLists;

/// <summary>
/// Reads one phrase a line, as people type such a list, and as PocketSphinx takes keywords: "good night /1e-10/".
/// </summary>
internal static class PhraseListReader
{
    private const string Bullets = "-*+•◦▪▫●○■□‣⁃·–—→➤►☐✓✔\uF0B7";

    private static readonly SearchValues<char> Syntax = SearchValues.Create("<>[]{}()|=\\");

    public static RuleSet Read(string text, string? path)
    {
        var phrases = new List<Node>();
        OrderedDictionary<string, Warning> warnings = [];
        void Warn(Place place, string cause) => warnings.TryAdd(cause, new Warning(place, cause));

        foreach ((string whole, int number) in Comments.Lines(text))
        {
            int first = MarkerLength(whole), end = Math.Max(first, ThresholdStart(whole));
            (string line, var place) = (whole[first..end], new Place(path, number, first + 1));
            if (end < whole.Length)
            {
                Warn(place.After(line.Length), "keywords' own thresholds are ignored: one confidence serves them all.");
            }

            if (line.EndsWith(':') && first == 0)
            {
                Warn(place, "a line that ends with a colon is taken for a heading, not a phrase.");
                continue;
            }

            if (phrases.Count == 0 && line.Trim('"') is ['s', 'e', 'p', '=', _, ..])
            {
                continue;
            }

            if (line.AsSpan().IndexOfAny(Syntax) is >= 0 and int at)
            {
                throw place.After(at).Error(
                    $"\"{line[at]}\" has no meaning in a list of phrases. For choices, optional words and slots, " +
                    "write a JSGF rule such as \"public <name> = (a | b) [c];\".");
            }

            if (ColonOfKey(line) is > 0 and int colon)
            {
                Warn(place.After(colon),
                    "a colon has no meaning here: the whole line is one phrase that must be said.");
            }

            if (SecondColumn(line) is > 0 and int column)
            {
                Warn(
                    place.After(column),
                    "this looks like a second column, but the whole line is one phrase that must be said.");
            }

            Node[] words =
            [
                .. Words.Located(line, place)
                    .Where(word => word.Text.Any(char.IsLetterOrDigit) || word.Text is "&" or "%" or "+")
                    .Select(word => Words.RunningText(word.Text, word.Place)),
            ];
            if (words.Length > 0)
            {
                phrases.Add(Node.InOrder(words));
            }
        }

        var start = new Place(path, 1, 1);
        return new RuleSet(start, [new Intent(null, Node.OneOf([.. phrases]), start)], [])
        {
            Warnings = [.. warnings.Values],
        };
    }

    /// <summary>The length of a list's own marks at the start of a line: "1.", "(2)", "a)", "•" and "- [x]".</summary>
    public static int MarkerLength(string line)
    {
        ReadOnlySpan<char> rest = line.AsSpan().TrimStart();
        ReadOnlySpan<char> label = rest.TrimStart('('), afterNumber = label.TrimStart("0123456789");
        int digits = label.Length - afterNumber.Length;
        rest = rest switch
        {
            [var bullet, var next, ..] when Bullets.Contains(bullet) && !char.IsAsciiDigit(next) && next != bullet =>
                rest[1..].TrimStart() is ['[', ' ' or 'x' or 'X', ']', .. var task] ? task : rest[1..],
            _ when digits is > 0 and <= 4 => afterNumber switch
            {
                ['.', ')', ..] or [' ', '-' or '–', ' ', ..] => afterNumber[2..],
                ['.' or ')' or ':' or '\t', not (>= '0' and <= '9'), ..] => afterNumber[1..],
                _ => line,
            },
            _ => label is [>= 'a' and <= 'z' or >= 'A' and <= 'Z', ')', ..] ? label[2..] : line,
        };
        return line.Length - rest.Length;
    }

    /// <summary>Where a keyword's threshold starts, or the length of a line that has none.</summary>
    public static int ThresholdStart(string line)
    {
        ReadOnlySpan<char> open = line.AsSpan().TrimEnd('/');
        int slash = open.LastIndexOf('/');
        ReadOnlySpan<char> number = open[(slash + 1)..];
        return slash >= 0 && (open.Length < line.Length || number.ContainsAny('e', 'E'))
            && double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
                ? slash
                : line.Length;
    }

    /// <summary>Where a line has a colon that is not that of a time such as "7:30", or 0.</summary>
    public static int ColonOfKey(string line) => line.IndexOf(':') is > 0 and int at && at < line.Length - 1
        && !(char.IsAsciiDigit(line[at - 1]) && char.IsAsciiDigit(line[at + 1]))
            ? at
            : 0;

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
