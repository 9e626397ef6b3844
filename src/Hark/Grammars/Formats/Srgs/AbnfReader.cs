using System.Globalization;
using Hark.Grammars.Formats.RuleFiles;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Srgs;

/// <summary>Reads the ABNF form of SRGS 1.0, as strictly as the standard asks.</summary>
internal sealed class AbnfReader(string text, string? path) : RuleParser(new Scanner(text, path))
{
    private const string Symbols = ";=|*+?<>()[]{}\"/$!~";

    private readonly SrgsFile _file = new(path, SrgsFile.AbnfType);
    private readonly HashSet<string> _declared = [];

    public SrgsFile Read()
    {
        Place start = ReadHeader();
        while (Scanner.Peek() is not '\0' and char next)
        {
            Place place = Scanner.Place;
            if (next == '{')
            {
                Tags.Ignore(ReadTag(), place, _file.Warnings);
                Scanner.EndStatement("the tag");
            }
            else if (Scanner.ReadName(Symbols + "'") is var keyword && keyword is "" or "public" or "private")
            {
                Scanner.Peek();
                place = Scanner.Place;
                string name = ReadRuleName();
                _file.DefineRule(name, keyword == "public", place).Body = ReadBody(name);
            }
            else
            {
                ReadDeclaration(keyword, place);
                Scanner.EndStatement($"the {keyword} declaration");
            }
        }

        return _file.Language is not null
            ? _file
            : throw start.Error("a voice grammar must declare its language, as in \"language en-US;\".");
    }

    protected override Node ReadAtom()
    {
        Place place = Scanner.Place;
        switch (Scanner.Rest)
        {
            case ['$', '<', ..]:
                string uri = Scanner.ReadBetween("$<", ">", oneLine: true);
                return _file.Refer(uri, Scanner.Take('~') ? ReadUri() : null, place);
            case ['$', ..]:
                string name = ReadRuleName();
                return SrgsFile.Special(name) ?? _file.Refer("#" + name, null, place);
            case ['"', ..]:
                return Words.Token(Scanner.ReadBetween("\"", "\""), place);
            case ['{', ..]:
                return _file.Tag(ReadTag(), place);
            case ['*' or '+' or '?', ..]:
                throw place.Error(
                    $"\"{Scanner.Rest[0]}\" is reserved in SRGS. Write a repeat such as <0->, <1-> or <0-1>.");
            default:
                return Scanner.ReadName(Symbols) is { Length: > 0 } word
                    ? Words.Token(word, place)
                    : throw Scanner.Expected("a word or a rule");
        }
    }

    protected override Node? ReadSuffix(Node item)
    {
        char next = Scanner.Peek();
        Place place = Scanner.Place;
        if (Scanner.Take('!'))
        {
            _file.NoteLanguage(ReadName("a language after \"!\""), place);
            return item;
        }

        if (next != '<')
        {
            return null;
        }

        string[] parts = Scanner.ReadBetween("<", ">").Split('/');
        return ParseRepeat(item, parts[0], parts.ElementAtOrDefault(1), place);
    }

    /// <summary>Reads "3", "0-1" or "2-", which both forms of SRGS write alike.</summary>
    public static Repeat ParseRepeat(Node item, string counts, string? probability, Place place)
    {
        string[] bounds = counts.Split('-', 2, StringSplitOptions.TrimEntries);
        return Repeat.Checked(
            item,
            Count(bounds[0]),
            bounds is [_, ""] ? Repeat.Unbounded : Count(bounds[^1]),
            probability is null ? 0.5 : ParseWeight(probability, place),
            place);

        int Count(string digits) =>
            double.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out double count)
            && double.IsFinite(count)
            ? (int)Math.Min(count, Repeat.Unbounded - 1)
            : throw place.Error($"\"{counts}\" is not a repeat. Write a count or a range, such as 3, 0-1 or 1-.");
    }

    private Place ReadHeader()
    {
        Scanner.Peek();
        Place place = Scanner.Place;
        if (Scanner.ReadName(";") != "#ABNF" || Scanner.ReadName(";") != "1.0")
        {
            throw place.Error("an SRGS grammar in ABNF must start with \"#ABNF 1.0;\".");
        }

        // The encoding has done its work by now.
        if (Scanner.Rest.TrimStart(" \t") is not ['\n', ..])
        {
            Scanner.ReadName(";");
        }

        Scanner.EndStatement("the header");
        return place;
    }

    private void ReadDeclaration(string keyword, Place place)
    {
        if (keyword is not ("meta" or "http-equiv" or "lexicon") && !_declared.Add(keyword))
        {
            throw place.Error($"{keyword} is declared twice.");
        }

        switch (keyword)
        {
            case "language":
                _file.Language = ReadName("a language");
                break;
            case "mode":
                SrgsFile.CheckMode(ReadName("a mode"), place);
                break;
            case "root":
                _file.Root = (ReadRuleName(), place);
                break;
            case "tag-format":
                _file.TagFormat = ReadUri();
                break;
            case "base":
                _file.Base = ReadUri();
                break;
            case "lexicon":
                _file.NoteLexicon(ReadUri(), place);
                _ = Scanner.Take('~') ? ReadUri() : null;
                break;
            case "meta" or "http-equiv":
                string name = ReadString();
                string content = Scanner.ReadName("'\"") == "is"
                    ? ReadString()
                    : throw place.Error($"{keyword} needs \"is\".");
                _file.MetaBase = name == "base" ? content : _file.MetaBase;
                break;
            default:
                throw place.Error($"\"{keyword}\" starts neither a declaration nor a rule such as \"$name = words;\".");
        }
    }

    private string ReadTag() =>
        Scanner.Rest is ['{', '!', '{', ..] ? Scanner.ReadBetween("{!{", "}!}") : Scanner.ReadBetween("{", "}");

    private string ReadRuleName() =>
        Scanner.Take('$') ? ReadName("a rule name") : throw Scanner.Expected("a rule name such as $name");

    private string ReadName(string what) =>
        Scanner.ReadName(Symbols) is { Length: > 0 } name ? name : throw Scanner.Expected(what);

    private string ReadUri() =>
        Scanner.Peek() == '<' ? Scanner.ReadBetween("<", ">", oneLine: true) : throw Scanner.Expected("a URI in <…>");

    private string ReadString() => Scanner.Peek() is '"' or '\'' && $"{Scanner.Peek()}" is var quote
        ? Scanner.ReadBetween(quote, quote, isRemark: true)
        : throw Scanner.Expected("text in quotes");
}
