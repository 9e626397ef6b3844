using System.Globalization;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.RuleFiles;

/// <summary>What JSGF and the ABNF form of SRGS share: weighted alternatives, sequences and brackets.</summary>
internal abstract class RuleParser(Scanner scanner)
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private string _rule = "";
    private int _nesting;

    protected Scanner Scanner { get; } = scanner;

    public static double ParseWeight(string text, Place place) =>
        double.TryParse(text.Trim().TrimEnd('f', 'F'), NumberStyles.Float, Invariant, out double weight)
        && double.IsFinite(weight) && weight >= 0
            ? weight
            : throw place.Error($"\"{text}\" is not a weight: write a number of zero or more, such as 2.5.");

    /// <summary>Reads from the equals sign of a rule to its semicolon.</summary>
    protected Node ReadBody(string rule)
    {
        _rule = $"rule \"{rule}\"";
        Node body = Scanner.Take('=') ? ReadAlternatives() : throw Scanner.Expected($"\"=\" after the name of {_rule}");
        if (Scanner.Peek() is ')' or ']')
        {
            throw Scanner.Place.Error($"this \"{Scanner.Peek()}\" closes nothing.");
        }

        Scanner.EndStatement(_rule);
        return body;
    }

    /// <summary>Reads a token, a reference or whatever else the syntax has besides brackets.</summary>
    protected abstract Node ReadAtom();

    /// <summary>
    /// Applies the operator or tag that comes next to <paramref name="item"/>; null when there is none.
    /// </summary>
    protected abstract Node? ReadSuffix(Node item);

    private Node ReadAlternatives()
    {
        var options = new List<Node>();
        var weights = new List<double>();
        do
        {
            bool weighted = Scanner.Peek() == '/';
            Place place = Scanner.Place;
            weights.Add(weighted ? ParseWeight(Scanner.ReadBetween("/", "/", oneLine: true), place) : 1);
            options.Add(ReadSequence());
        }
        while (Scanner.Take('|'));
        return Choice.Weighted(options, weights);
    }

    private Node ReadSequence()
    {
        var items = new List<Node>();

        // With a semicolon missing, the next rule reads as more items, up to its "=".
        (Place beforeLast, Place beforeTwo) = (Scanner.LastEnd, Scanner.LastEnd);
        while (Scanner.Peek() is not ('|' or ')' or ']' or ';' or '\0'))
        {
            if (Scanner.Peek() == '=')
            {
                Place end = items is [.., Word { Text: "public" or "private" }, _] ? beforeTwo : beforeLast;
                throw items is [.., Reference]
                    ? end.Error($"missing semicolon (\";\") after {_rule}.")
                    : Scanner.Place.Error("\"=\" cannot stand inside a rule. Put it in quotes if it is a word.");
            }

            (beforeTwo, beforeLast) = (beforeLast, Scanner.LastEnd);
            items.Add(ReadItem());
        }

        return items.Count > 0 ? Words.AsOption(items) : throw Scanner.Expected($"a word or a rule in {_rule}");
    }

    private Node ReadItem()
    {
        Node item = Scanner.Peek() switch
        {
            '(' => ReadGroup(')'),
            '[' => Node.Optional(ReadGroup(']')),
            _ => ReadAtom(),
        };
        while (ReadSuffix(item) is { } suffixed)
        {
            item = suffixed.Depth <= Limits.Depth ? suffixed : throw Limits.TooDeep(Scanner.Place);
        }

        return item;
    }

    private Node ReadGroup(char close)
    {
        Place place = Scanner.Place;
        string open = ++_nesting <= Limits.Nesting ? Scanner.Read(1) : throw Limits.TooNested(place);
        Node inside = Scanner.Peek() == close ? Node.Null : ReadAlternatives();
        _nesting--;
        return Scanner.Take(close) ? inside : throw place.Error($"this \"{open}\" is never closed with \"{close}\".");
    }
}
