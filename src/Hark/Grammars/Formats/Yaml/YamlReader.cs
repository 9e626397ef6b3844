using Hark.Grammars.Syntax;
using Hark.IO.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Hark.Grammars.Formats.Yaml;

/// <summary>Reads one YAML document with YamlDotNet's event parser, the part of it that needs no reflection.</summary>
internal sealed class YamlReader(Parser parser, string text, string? path, int valuesLeft)
{
    private const int MaxValues = 500_000;

    // An alias shares its value, but whoever walks the document sees it again, every character of it.
    private const int MaxRepeatedCharacters = 1_000_000;

    private readonly Dictionary<AnchorName, (YamlNode Node, int Characters, int Depth)> _anchors = [];
    private int _valuesLeft = valuesLeft;
    private int _characters;
    private int _repeated;
    private int _deepest;

    /// <summary>The document's value, which is a null scalar when the text is empty.</summary>
    public static YamlNode Read(string text, string? path) => Read(text, path, MaxValues).Document;

    /// <summary>Several files as one document, held to the limit on values together.</summary>
    public static YamlNode Merge(IEnumerable<(string Text, string Path)> files)
    {
        (YamlNode? merged, int valuesLeft) = (null, MaxValues);
        foreach ((string text, string path) in files)
        {
            (YamlNode next, valuesLeft) = Read(text, path, valuesLeft);
            merged = merged is null ? next : YamlNode.Merge(merged, next);
        }

        return merged ?? Read("", null);
    }

    private static (YamlNode Document, int ValuesLeft) Read(string text, string? path, int valuesLeft)
    {
        text = YamlQuotes.Straighten(WithPlainSpaces(text));
        var parser = new Parser(new StringReader(text));
        var reader = new YamlReader(parser, text, path, valuesLeft);
        try
        {
            return (reader.ReadDocument(), reader._valuesLeft);
        }
        catch (YamlException e)
        {
            // The parser gives no place for a tab in the indentation.
            (string? line, int number) =
                TextFile.Lines(text).FirstOrDefault(line => line.Text.TrimStart(' ')[0] == '\t');
            Place place = line is not null && e.Message.Contains(" tab")
                ? new Place(path, number, line.IndexOf('\t') + 1)
                : reader.PlaceOf(e.Start);
            throw YamlQuotes.Missing(text, place) ?? place.Error($"this is not valid YAML: {e.Message}");
        }
        catch (Exception e) when (e is InvalidOperationException or ArgumentException)
        {
            // The parser reports some faults, such as an unclosed bracket at the end, only this way.
            Place place = reader.PlaceOf(parser.Current?.End ?? default);
            throw YamlQuotes.Missing(text, place) ?? place.Error("this is not valid YAML: check brackets and quotes.");
        }
    }

    /// <summary>YAML that is copied from a web page has no-break spaces where the syntax needs plain ones.</summary>
    private static string WithPlainSpaces(string text)
    {
        if (!text.Contains('\u00A0'))
        {
            return text;
        }

        char[] plain = text.ToCharArray();
        for (int i = 0; i < plain.Length; i++)
        {
            if (plain[i] == '\u00A0' && (i == 0 || plain[i - 1] is '\n' or ' ' or ':' or '-' or ','))
            {
                plain[i] = ' ';
            }
        }

        return new string(plain);
    }

    private YamlNode ReadDocument()
    {
        parser.Consume<StreamStart>();
        YamlNode document = new YamlScalar(new Place(path, 1, 1), "", IsPlain: true);
        while (parser.TryConsume<DocumentStart>(out _))
        {
            YamlNode next = ReadValue(depth: 1);
            document = document.IsNull ? next
                : next.IsNull ? document
                : throw next.Place.Error("a second YAML document starts here; a file may hold only one.");
            parser.Consume<DocumentEnd>();
        }

        return document;
    }

    private YamlNode ReadValue(int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out AnchorAlias? alias))
        {
            (YamlNode shared, int characters, int height) = _anchors.TryGetValue(alias.Value, out var anchored)
                ? anchored
                : throw PlaceOf(alias.Start).Error($"the alias *{alias.Value} has no anchor before it.");
            Count(characters, depth + height, PlaceOf(alias.Start));
            return (_repeated += characters) <= MaxRepeatedCharacters
                ? shared
                : throw PlaceOf(alias.Start).Error(
                    $"the aliases repeat more than the limit of {MaxRepeatedCharacters} characters.");
        }

        NodeEvent start = parser.Consume<NodeEvent>();
        Place place = PlaceOf(start.Start);
        if (!start.Tag.IsEmpty && start.Tag.Value is ['!', _, ..] tag)
        {
            throw place.Error($"the YAML tag {tag} is not supported.");
        }

        (int charactersBefore, int deepestBefore, _deepest) = (_characters, _deepest, 0);
        Count(1 + ((start as Scalar)?.Value.Length ?? 0), depth, place);
        YamlNode node = start switch
        {
            Scalar scalar =>
                new YamlScalar(place, scalar.Value, scalar.Style == ScalarStyle.Plain && scalar.Tag.IsEmpty),
            SequenceStart => ReadList(place, depth),
            _ => ReadMap(place, depth),
        };
        node = node is YamlScalar
            ? node
            : node with { Source = text.AsMemory(Math.Min(text.Length, (int)start.Start.Index)) };
        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor] = (node, _characters - charactersBefore, _deepest - depth);
        }

        _deepest = Math.Max(_deepest, deepestBefore);
        return node;
    }

    private YamlList ReadList(Place place, int depth)
    {
        var items = new List<YamlNode>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadValue(depth + 1));
        }

        return new YamlList(place, items);
    }

    private YamlMap ReadMap(Place place, int depth)
    {
        var entries = new OrderedDictionary<string, YamlEntry>();
        var inherited = new List<YamlEntry>();
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var entry = new YamlEntry(ReadValue(depth + 1).AsScalar("a key"), ReadValue(depth + 1));
            if (entry.Key is { Text: "<<", IsPlain: true })
            {
                inherited.AddRange(
                    entry.Value.AsList().SelectMany(map => map.AsMap("what \"<<\" merges").Entries.Values));
            }
            else if (!entries.TryAdd(entry.Key.Text, entry))
            {
                throw entry.Key.Place.Error(
                    $"the key \"{entry.Key.Text}\" is already on line {entries[entry.Key.Text].Key.Place.Line}.");
            }
        }

        inherited.ForEach(entry => entries.TryAdd(entry.Key.Text, entry));
        return new YamlMap(place, entries);
    }

    private void Count(int characters, int depth, Place place)
    {
        _deepest = depth <= Limits.Nesting ? Math.Max(_deepest, depth) : throw Limits.TooNested(place);
        _characters += characters;
        if (--_valuesLeft < 0)
        {
            throw place.Error($"the YAML has more than the limit of {MaxValues} values.");
        }
    }

    private Place PlaceOf(YamlDotNet.Core.Mark mark) =>
        new(path, (int)Math.Max(1, mark.Line), (int)Math.Max(1, mark.Column));
}
