using Hark.Phonetics.Words;

namespace Hark.Phonetics.Rewriting;

/// <summary>
/// Reads the notation that rules and dictionaries share: "letters" in quotes, bare phones, @Classes, [sets], marks,
/// and ? or * after an item. A backslash makes a phone of a sign, as in \#.
/// </summary>
internal sealed class PatternReader(SymbolTable symbols)
{
    private const int MaxOutputs = 16;

    private readonly Dictionary<string, Element> _classes = [];
    private readonly Dictionary<short, Element> _singles = [];

    public IReadOnlyDictionary<string, Element> Classes => _classes;

    public static List<string> Tokenize(string line)
    {
        var tokens = new List<string>();
        for (int at = 0, end; at < line.Length; at = end)
        {
            end = at + 1;
            if (line[at] == '"')
            {
                end = line.IndexOf('"', end) + 1;
                tokens.Add(end > 0 ? line[at..end] : throw DataFile.Fault("a quotation mark is not closed."));
            }
            else if (!char.IsWhiteSpace(line[at]))
            {
                while (!IsSign(line[at]) && end < line.Length && !IsSign(line[end]) && !char.IsWhiteSpace(line[end]))
                {
                    end++;
                }

                tokens.Add(line[at..end]);
            }
        }

        return tokens;

        static bool IsSign(char c) => c is '[' or ']' or '*' or '?' or '"' or '|' or '/';
    }

    /// <summary>The runs of tokens between separators.</summary>
    public static List<List<string>> Split(IEnumerable<string> tokens, string separator)
    {
        List<List<string>> parts = [[]];
        foreach (string token in tokens)
        {
            if (token == separator)
            {
                parts.Add([]);
            }
            else
            {
                parts[^1].Add(token);
            }
        }

        return parts;
    }

    public void Define(string name, IEnumerable<string> members) => _classes[name] = Union(members.SelectMany(Item));

    public Element[] Pattern(List<string> tokens)
    {
        var pattern = new List<Element>();
        for (int i = 0; i < tokens.Count; i++)
        {
            if (tokens[i] == "[")
            {
                int end = tokens.IndexOf("]", i);
                pattern.Add(
                    end > 0 ? Union(tokens[(i + 1)..end].SelectMany(Item)) : throw DataFile.Fault("[ is not closed."));
                i = end;
            }
            else if (tokens[i] is "*" or "?" && pattern is [.., { IsMark: false, Least: 1 } last])
            {
                pattern[^1] = last with { Least = 0, Most = tokens[i] == "*" ? Element.LongestRun : 1 };
            }
            else
            {
                pattern.AddRange(Item(tokens[i]));
            }
        }

        return [.. pattern];
    }

    /// <summary>The outputs that "|" separates, each checked against the focus that it replaces.</summary>
    public Element[][] Outputs(IEnumerable<string> tokens, Element[] focus)
    {
        List<List<string>> outputs = Split(tokens, "|");
        if (outputs.Count > MaxOutputs || outputs.Exists(output => output.Count == 0))
        {
            throw DataFile.Fault($"give from 1 to {MaxOutputs} outputs, none empty; ∅ stands for nothing.");
        }

        Element[] from = [.. focus.Where(element => element is { IsClass: true, IsMark: false })];
        return [.. outputs.Select(output => Checked(output is ["∅"] ? [] : Pattern(output)))];

        Element[] Checked(Element[] output)
        {
            Element[] to = [.. output.Where(element => element is { IsClass: true, IsMark: false })];
            if (to.Length > from.Length ||
                to.Zip(from).Any(pair => pair.First.Members.Length != pair.Second.Members.Length))
            {
                throw DataFile.Fault(
                    "each class in an output needs a class of the same size in the focus to pair with.");
            }

            return Array.Exists(output, element => element.Least == 0)
                ? throw DataFile.Fault("? and * belong in contexts only.")
                : output;
        }
    }

    /// <summary>Spelling with marks in it. A space is a word edge.</summary>
    public IEnumerable<Element> Letters(string text) => Spelling.Fold(text).Select(c =>
        c == ' ' ? Single(SymbolTable.Edge)
        : MarkNamed(c.ToString()) is { } mark ? new Element([], mark)
        : symbols.TryLetter(c, out short letter) ? Single(letter)
        : throw DataFile.Fault($"\"{c}\" (U+{(int)c:X4}) is not among the language's letters."));

    public Element Single(short symbol) =>
        _singles.TryGetValue(symbol, out Element? element) ? element : _singles[symbol] = new Element([symbol]);

    private static Marks? MarkNamed(string name) => name switch
    {
        "<" => Marks.Prefix,
        ">" => Marks.Suffix,
        "+" => Marks.Compound,
        "-" => Marks.SyllableBreak,
        "~" => Marks.Exempt,
        "!" => Marks.Exclaimed,
        "<grave>" => Marks.Grave,
        "<acute>" => Marks.Acute,
        "<tilde>" => Marks.Tilde,
        _ => null,
    };

    private static Element Union(IEnumerable<Element> items)
    {
        var members = new List<short>();
        Marks marks = Marks.None;
        foreach (Element item in items)
        {
            marks |= item.Marks;
            members.AddRange(item.Members);
            if (members.Count > SymbolTable.Capacity)
            {
                throw DataFile.Fault($"a class may have at most {SymbolTable.Capacity} members.");
            }
        }

        return members.Count > 0 == (marks != Marks.None)
            ? throw DataFile.Fault("a class holds either symbols or marks, and at least one.")
            : new Element([.. members], marks, IsClass: true);
    }

    private IEnumerable<Element> Item(string token) => token switch
    {
        ['"', .. var letters, '"'] => Letters(letters),
        ['\\', _, ..] => [Single(symbols.Phone(token[1..]))],
        ['@', _, ..] => [_classes.GetValueOrDefault(token) ?? throw DataFile.Fault($"{token} is not defined above.")],
        "#" => [Single(SymbolTable.Edge)],
        "," => [Single(SymbolTable.Pause)],
        "[" or "]" or "*" or "?" or "|" or "/" or "_" or "->" or "=" or "∅" =>
            throw DataFile.Fault($"\"{token}\" is out of place."),
        _ => [MarkNamed(token) is { } mark ? new Element([], mark) : Single(symbols.Phone(token))],
    };
}
