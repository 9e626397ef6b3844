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

    public (string Name, Place Place)? Root { get; set; }

    public string? TagFormat { get; set; }

    /// <summary>The declared base, which comes before <see cref="MetaBase"/>.</summary>
    public string? Base { get; set; }

    public string? MetaBase { get; set; }

    public override IEnumerable<Rule> Intents =>
        Root is var (name, _) ? base.Intents.Prepend(Find(name)!).Distinct() : base.Intents;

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
                $"cannot use {uri}: Hark reads only files on disk, never a network address or a built-in grammar.")
            : path;
    }
}
