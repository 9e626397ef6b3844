using Hark.Grammars.Formats.RuleFiles;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Srgs;

/// <summary>
/// An SRGS 1.0 file in either form: its declarations, and how its references find other files on disk.
/// </summary>
internal sealed class SrgsFile(string? path, string mediaType) : RuleFile(path)
{
    public const string AbnfType = "application/srgs";
    public const string XmlType = "application/srgs+xml";

    private readonly List<(string Uri, string? Type, Reference Reference)> _references = [];
    private readonly HashSet<string> _warnedOf = [];
    private readonly ReadyMadeUses _readyMade = new();

    public (string Name, Place Place)? Root { get; set; }

    public string? TagFormat { get; set; }

    /// <summary>The declared base, which comes before <see cref="MetaBase"/>.</summary>
    public string? Base { get; set; }

    public string? MetaBase { get; set; }

    /// <summary>
    /// Beside a root, a rule is often public only so that other files can use it. One that is only a part of
    /// the root's sentences is no intent.
    /// </summary>
    public override IEnumerable<Rule> Intents
    {
        get
        {
            if (Root is not var (name, _))
            {
                return base.Intents;
            }

            Rule root = Find(name)!;
            Rule[] rules = [.. base.Intents.Prepend(root).Distinct()];
            IEnumerable<Rule> Named(IEnumerable<Node> nodes) => nodes.OfType<Reference>().Select(use => use.Rule);
            HashSet<Rule> parts = [.. Named(Node.Within([root.Body]))];
            parts.ExceptWith(Named(Node.Within([root.Body], IsWhole)));
            return rules.Where(rule => rule == root || !parts.Contains(rule));

            static bool IsWhole(Node node) => node is Choice or Reference
                || (node is Sequence && node.Parts.Count(part => part is not Mark) == 1);
        }
    }

    private string MediaType { get; } = mediaType;

    public static void CheckMode(string mode, Place place)
    {
        if (mode != "voice")
        {
            throw place.Error($"mode \"{mode}\" is not supported: Hark hears only mode \"voice\".");
        }
    }

    public static Node? Special(string name) => name switch
    {
        "NULL" => Node.Null,
        "VOID" => Node.Void,
        "GARBAGE" => new Garbage(),
        _ => null,
    };

    public Rule DefineRule(string name, bool isPublic, Place place) => Special(name) is null
        ? Define(name, isPublic, place)
        : throw place.Error($"\"{name}\" is a special rule and cannot be defined.");

    public Reference Refer(string uri, string? type, Place place)
    {
        _references.Add((uri.Trim(), type, new Reference(null, place)));
        return _references[^1].Reference;
    }

    public Node Tag(string content, Place place) => Tags.ReadSrgs(content, TagFormat, place, Warnings);

    public void NoteLexicon(string uri, Place place) =>
        WarnOnce(place, $"the lexicon {uri} is not read. Give its pronunciations in a dictionary (--dict).");

    /// <summary>Notes a language that is attached to a part of a rule.</summary>
    public void NoteLanguage(string tag, Place place)
    {
        if (LanguageTag.Primary(tag) != LanguageTag.Primary(Language))
        {
            WarnOnce(place, $"words marked with the language \"{tag}\" are pronounced like all the others.");
        }
    }

    public void WarnOnce(Place place, string cause)
    {
        if (_warnedOf.Add(cause))
        {
            Warnings.Add(new Warning(place, cause));
        }
    }

    public override void Link(Linker linker)
    {
        if (Root is var (root, place) && Find(root) is null)
        {
            throw Undefined(root, place);
        }

        foreach ((string uri, string? type, Reference reference) in _references)
        {
            reference.Rule = Resolve(uri, type, reference.Place, linker);
        }
    }

    private Rule Resolve(string uri, string? type, Place place, Linker linker)
    {
        string[] parts = Array.ConvertAll(uri.Split('#', 2), Uri.UnescapeDataString);
        if (parts is ["", var local])
        {
            return Find(local) ?? throw Undefined(local, place);
        }

        if (BuiltIn(uri, place) is { } readyMade)
        {
            return readyMade;
        }

        if (linker.Open(Locate(parts[0], place), place) is not SrgsFile file)
        {
            throw place.Error($"{parts[0]} is not an SRGS grammar.");
        }

        if (type is not null && type.Split(';')[0].Trim() != file.MediaType)
        {
            throw place.Error($"{file.Path} is of the media type {file.MediaType}, not {type}.");
        }

        return parts is [_, var name] ? file.Export(name, place)
            : file.Root is var (root, declared) ? file.Find(root) ?? throw file.Undefined(root, declared)
            : throw place.Error($"{file.Path} declares no root rule. Name one of its rules, as in {parts[0]}#rule.");
    }

    /// <summary>VoiceXML's digits, number and time, as in "builtin:digits?length=4", and Hark's own names.</summary>
    private Rule? BuiltIn(string uri, Place place)
    {
        string[] parts = uri.Replace("builtin:grammar/", "builtin:").Split('?', ';', '&');
        string? Setting(string key) =>
            parts.Select(part => part.Split('=')).FirstOrDefault(pair => pair.Length == 2 && pair[0] == key)?[1];
        (string? min, string? max) =
            (Setting("length") ?? Setting("minlength"), Setting("length") ?? Setting("maxlength"));
        string sizes = (min ?? max) is null ? "" : $"({min ?? "1"}..{max ?? $"{ReadyMadeSlots.MaxCodeLength}"})";
        return parts[0].Split(':') switch
        {
            ["builtin", "digits" or "number" or "time"] and [_, var type] =>
                _readyMade.Find(ReadyMadeSlots.Prefix + type + (type == "digits" ? sizes : ""), place),
            ["builtin", var name] => _readyMade.Find(name, place),
            _ => null,
        };
    }

    private string Locate(string uri, Place place)
    {
        string target = OnDisk(uri, place);
        if (Path is null)
        {
            throw place.Error($"text cannot refer to the file {uri}. Load the grammar from a file.");
        }

        // As in any URI, what follows the base's last slash is not a folder.
        string folder = System.IO.Path.IsPathRooted(target)
            ? ""
            : OnDisk(Uri.UnescapeDataString(Base ?? MetaBase ?? ""), place);
        folder = folder[..(folder.LastIndexOf('/') + 1)];
        return System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Path)!, folder, target);
    }

    private static string OnDisk(string uri, Place place)
    {
        string path = uri.Replace('\\', '/');
        path = path switch
        {
            ['f', 'i', 'l', 'e', ':', '/', '/', '/', _, ':', ..] => path["file:///".Length..],
            ['f', 'i', 'l', 'e', ':', '/', '/', '/', ..] => path["file://".Length..],
            ['f', 'i', 'l', 'e', ':', ..] => path["file:".Length..].Replace("//localhost/", "/"),
            _ => path,
        };
        bool hasScheme = path.Split('/')[0].IndexOf(':') > 1;
        return hasScheme || path is ['/', '/', ..] || path.Contains('\0')
            ? throw place.Error(
                $"cannot use {uri}: Hark reads only files on disk, never a network address or this built-in grammar.")
            : path;
    }
}
