using Hark.Grammars.Formats.RuleFiles;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Jsgf;

/// <summary>Reads JSpeech Grammar Format 1.0. As in Sphinx, the header and the grammar's name may be missing.</summary>
internal sealed class JsgfReader(string text, string? path) : RuleParser(new Scanner(text, path))
{
    private const string Symbols = ";=|*+<>()[]{}\"";

    private readonly JsgfFile _file = new(path);

    public JsgfFile Read()
    {
        while (Scanner.Peek() is not '\0' and char next)
        {
            if (next == '#')
            {
                ReadHeaderOrComment();
            }
            else if (!Scanner.Take(';'))
            {
                ReadStatement();
            }
        }

        return _file;
    }

    protected override Node ReadAtom()
    {
        Place place = Scanner.Place;
        return Scanner.Peek() switch
        {
            '<' => ReadRuleName() switch
            {
                "NULL" => Node.Null,
                "VOID" => Node.Void,
                var name => _file.Refer(name, place),
            },
            '"' => Words.Token(Scanner.ReadBetween("\"", "\"", escapes: true), place),
            '{' => ReadSuffix(Node.Null)!,
            '/' => throw place.Error("a weight can only stand at the start of an alternative."),
            _ => Scanner.ReadName(Symbols) is { Length: > 0 } word
                ? Words.Token(word, place)
                : throw Scanner.Expected("a word or a rule"),
        };
    }

    protected override Node? ReadSuffix(Node item)
    {
        if (Scanner.Peek() == '{')
        {
            Place place = Scanner.Place;
            return Tags.ApplyJsgf(item, ReadTag(), place, _file.Warnings);
        }

        return Scanner.Take('*') ? new Repeat(item, 0, Repeat.Unbounded)
            : Scanner.Take('+') ? new Repeat(item, 1, Repeat.Unbounded)
            : null;
    }

    /// <summary>The standard ends a tag at the first bare brace, but scripts in real files nest theirs.</summary>
    private string ReadTag()
    {
        ReadOnlySpan<char> rest = Scanner.Rest;
        int firstClose = 0;
        for (int i = 0, depth = 0; i < Math.Min(rest.Length, firstClose > 0 ? firstClose + 2000 : rest.Length); i++)
        {
            depth += rest[i] == '{' ? 1 : rest[i] == '}' ? -1 : 0;
            firstClose = firstClose == 0 && rest[i] == '}' ? i : firstClose;
            if (depth == 0 && i > firstClose)
            {
                return Scanner.Read(i + 1)[1..^1];
            }

            i += rest[i] == '\\' ? 1 : 0;
            if (depth == 0)
            {
                break;
            }
        }

        return Scanner.ReadBetween("{", "}", escapes: true);
    }

    private void ReadHeaderOrComment()
    {
        ReadOnlySpan<char> rest = Scanner.Rest;
        bool isHeader = rest[1..].TrimStart(" \t").StartsWith("JSGF", StringComparison.OrdinalIgnoreCase);
        int end = rest.IndexOfAny(isHeader ? ";\n" : "\n");
        string read = Scanner.Read(end < 0 ? rest.Length : end, isRemark: true);
        if (isHeader && Words.Split(read) is [_, _, _, var locale])
        {
            _file.Language = locale;
        }
    }

    private void ReadStatement()
    {
        Place place = Scanner.Place;
        string keyword = Scanner.ReadName(Symbols);
        switch (keyword.ToLowerInvariant())
        {
            case "grammar":
                _file.Name = Scanner.ReadName(Symbols);
                Scanner.EndStatement("the grammar's name");
                break;
            case "import":
                _file.Import(ReadRuleName(), place);
                Scanner.EndStatement("the import");
                break;
            case "public" or "private" or "":
                Scanner.Peek();
                place = Scanner.Place;
                string name = ReadRuleName();
                bool isPublic = keyword.Equals("public", StringComparison.OrdinalIgnoreCase);
                _file.Define(name, isPublic, place).Body = ReadBody(name);
                break;
            default:
                throw place.Error($"expected a rule such as \"public <name> = words;\", but found \"{keyword}\".");
        }
    }

    private string ReadRuleName()
    {
        Place place = Scanner.Peek() == '<' ? Scanner.Place : throw Scanner.Expected("a rule name such as <name>");
        string name = Scanner.ReadBetween("<", ">", oneLine: true).Trim();
        return name.Length > 0 && !name.Contains('<') ? name : throw place.Error($"<{name}> is not a rule name.");
    }
}
