using System.Xml;
using Hark.Grammars.Formats.RuleFiles;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Srgs;

/// <summary>
/// Reads the XML form of SRGS 1.0. Each method starts on an element and leaves the reader just past it.
/// </summary>
internal sealed class SrgsXmlReader(XmlReader xml, SrgsFile file)
{
    private const string Namespace = "http://www.w3.org/2001/06/grammar";

    private string _namespace = Namespace;
    private int _nesting;

    private Place Place => xml is IXmlLineInfo at
        ? new(file.Path, at.LineNumber, at.LinePosition - (xml.NodeType == XmlNodeType.Element ? 1 : 0))
        : new(file.Path);

    public static SrgsFile Read(string text, string? path)
    {
        var file = new SrgsFile(path, SrgsFile.XmlType);
        var resolver = new ClosedResolver();
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Parse,
            XmlResolver = resolver,
            MaxCharactersFromEntities = 1 << 20,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
        };
        SrgsXmlReader? reader = null;
        try
        {
            // Text pasted into a program often has a blank line before its declaration, which XML forbids.
            int blank = text.Length - text.AsSpan().TrimStart().Length;
            settings.LineNumberOffset = text.AsSpan(0, blank).Count('\n');
            using var xml = XmlReader.Create(new StringReader(WithStraightQuotes(text[blank..])), settings);
            reader = new SrgsXmlReader(xml, file);
            xml.MoveToContent();
            resolver.InBody = () => reader.Place;
            reader.ReadGrammar();
            return file;
        }
        catch (XmlException e) when (e.InnerException is HarkException refusal)
        {
            throw refusal;
        }
        catch (XmlException e)
        {
            string cause = e.Message.Split($" Line {e.LineNumber},")[0];
            throw new Place(path, Math.Max(1, e.LineNumber), Math.Max(1, e.LinePosition)).Error(
                cause.Contains(nameof(settings.MaxCharactersFromEntities))
                    ? "entities expand past the limit of 1 MB."
                    : $"this is not well-formed XML: {cause}");
        }
    }

    /// <summary>A word processor curls the quotes of attributes too.</summary>
    private static string WithStraightQuotes(string text)
    {
        if (!text.Contains("=“") && !text.Contains("=”"))
        {
            return text;
        }

        char[] plain = text.ToCharArray();
        bool inTag = false;
        foreach (ref char c in plain.AsSpan())
        {
            inTag = c == '<' || (inTag && c != '>');
            c = inTag && c is '“' or '”' or '″' ? '"' : c;
        }

        return new string(plain);
    }

    private void ReadGrammar()
    {
        Place start = Place;
        if (xml.LocalName != "grammar")
        {
            throw start.Error(xml.LocalName switch
            {
                "GRAMMAR" => "this looks like a grammar of Microsoft's SAPI 5, not SRGS.",
                "vxml" => "this looks like a VoiceXML dialog. Save the <grammar> in it as a file of its own.",
                var other => $"this looks like XML of another kind: it starts with <{other}>, and SRGS with <grammar>.",
            });
        }

        // Many platforms take a bare <grammar>. One that claims the standard's namespace is held to the standard.
        _namespace = xml.NamespaceURI;
        bool isBare = _namespace == "";
        if (!isBare && (_namespace != Namespace || xml["version"] != "1.0"))
        {
            throw start.Error($"an SRGS grammar must start with <grammar version=\"1.0\" xmlns=\"{Namespace}\">.");
        }

        SrgsFile.CheckMode(xml["mode"] ?? "voice", start);
        file.Language = xml["xml:lang"] ?? (isBare
            ? null
            : throw start.Error("a voice grammar must declare its language, as in xml:lang=\"en-US\"."));
        file.Root = xml["root"] is { } root ? (root, start) : null;
        (file.TagFormat, file.Base) = (xml["tag-format"], xml["xml:base"]);
        foreach (string? child in Children())
        {
            Place place = Place;
            switch (child)
            {
                case "rule":
                    ReadRule();
                    continue;
                case "tag":
                    Tags.Ignore(ReadText(), place, file.Warnings);
                    continue;
                case "lexicon":
                    file.NoteLexicon(xml["uri"] ?? "", place);
                    break;
                case "meta" or "metadata":
                    file.MetaBase = xml["name"] == "base" ? xml["content"] : file.MetaBase;
                    break;
                default:
                    throw Misplaced("grammar");
            }

            xml.Skip();
        }
    }

    private void ReadRule()
    {
        Place place = Place;
        string name = xml["id"] ?? throw place.Error("a <rule> needs an id.");
        bool isPublic = (xml["scope"] ?? "private") switch
        {
            "public" => true,
            "private" => false,
            var other => throw place.Error($"scope \"{other}\" is neither public nor private."),
        };
        Rule rule = file.DefineRule(name, isPublic, place);
        rule.Body = ReadSequence() is [_, ..] items
            ? Node.InOrder(items)
            : throw place.Error($"rule \"{name}\" is empty.");
    }

    private Node[] ReadSequence()
    {
        string parent = xml.LocalName;
        var items = new List<Node>();
        foreach (string? child in Children())
        {
            Place place = Place;
            NoteAttributes();
            switch (child)
            {
                case null:
                    AddWords(xml.ReadContentAsString(), place, items);
                    break;
                case "example":
                    xml.Skip();
                    break;
                default:
                    items.Add(child switch
                    {
                        "item" => ReadItem(),
                        "one-of" => ReadOneOf(),
                        "ruleref" => ReadReference(),
                        "token" => Words.Token(ReadText(), place),
                        "tag" => file.Tag(ReadText(), place),
                        _ => throw Misplaced(parent),
                    });
                    break;
            }
        }

        return [.. items];
    }

    private Node ReadItem()
    {
        (Place place, string? counts, string? probability) = (Place, xml["repeat"], xml["repeat-prob"]);
        Node item = Node.InOrder(ReadSequence());
        return counts is null ? item : AbnfReader.ParseRepeat(item, counts, probability, place);
    }

    private Node ReadOneOf()
    {
        Place place = Place;
        var options = new List<Node>();
        var weights = new List<double>();
        foreach (string? child in Children())
        {
            NoteAttributes();
            weights.Add(
                child == "item" ? RuleParser.ParseWeight(xml["weight"] ?? "1", Place) : throw Misplaced("one-of"));
            options.Add(ReadItem());
        }

        return options.Count > 0 ? Choice.Weighted(options, weights) : throw place.Error("a <one-of> needs an <item>.");
    }

    private Node ReadReference()
    {
        Node reference = (xml["uri"], xml["special"]) switch
        {
            ({ } uri, null) => file.Refer(uri, xml["type"], Place),
            (null, { } name) => SrgsFile.Special(name)
                ?? throw Place.Error($"\"{name}\" is not NULL, VOID or GARBAGE."),
            _ => throw Place.Error("a <ruleref> needs either uri or special."),
        };
        return Children().Any() ? throw Misplaced("ruleref") : reference;
    }

    private string ReadText()
    {
        string parent = xml.LocalName;
        return string.Concat(
            Children().Select(child => child is null ? xml.ReadContentAsString() : throw Misplaced(parent)));
    }

    /// <summary>Quotes only group words, and Hark takes a quoted token word by word anyway.</summary>
    private static void AddWords(string text, Place place, List<Node> items)
    {
        foreach (string line in text.Replace('"', ' ').Split('\n'))
        {
            items.AddRange(Words.Located(line, place).Select(word => Words.Token(word.Text, word.Place)));
            place = place with { Line = place.Line + 1, Column = 1 };
        }
    }

    /// <summary>Stops on each child, and gives its name, or null for text. The caller reads past the child.</summary>
    private IEnumerable<string?> Children()
    {
        bool isEmpty = ++_nesting <= Limits.Nesting ? xml.IsEmptyElement : throw Limits.TooNested(Place);
        xml.Read();
        while (!isEmpty && xml.NodeType != XmlNodeType.EndElement)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml.NamespaceURI == _namespace ? xml.LocalName : $"{{{xml.NamespaceURI}}}";
            }
            else if (string.IsNullOrWhiteSpace(xml.Value))
            {
                xml.Read();
            }
            else
            {
                yield return null;
            }
        }

        _ = isEmpty || xml.Read();
        _nesting--;
    }

    private void NoteAttributes()
    {
        Place place = Place;
        while (xml.MoveToNextAttribute())
        {
            if (xml.Name == "xml:lang")
            {
                file.NoteLanguage(xml.Value, place);
            }
            else if (xml.Name is not ("repeat" or "repeat-prob" or "weight" or "uri" or "type" or "special" or "xmlns")
                && xml.Prefix is not ("xml" or "xmlns"))
            {
                file.WarnOnce(place, $"the attribute {xml.Name} is not part of SRGS, and is ignored.");
            }
        }

        xml.MoveToElement();
    }

    private HarkException Misplaced(string parent) => Place.Error(xml.NodeType == XmlNodeType.Element
        ? $"the element <{xml.Name}> is not supported inside <{parent}>."
        : $"text cannot stand directly inside <{parent}>.");

    /// <summary>
    /// Opens nothing. A DTD reads as empty, and an external entity, which would hold words, is refused.
    /// </summary>
    private sealed class ClosedResolver : XmlResolver
    {
        /// <summary>Where the reader is, once it has passed the document type.</summary>
        public Func<Place>? InBody { get; set; }

        public override Uri ResolveUri(Uri? baseUri, string? relativeUri) => InBody is null
            ? new Uri("about:blank")
            : throw InBody().Error(
                $"the external entity \"{relativeUri}\" is not read. Refer to a grammar with <ruleref>.");

        public override object GetEntity(Uri absoluteUri, string? role, Type? ofObjectToReturn) => Stream.Null;
    }
}
