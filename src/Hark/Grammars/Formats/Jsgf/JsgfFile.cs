using Hark.Grammars.Formats.RuleFiles;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Jsgf;

/// <summary>A JSGF file, and the rules by which its names find rules in it and in other files.</summary>
internal sealed class JsgfFile(string? path) : RuleFile(path)
{
    private readonly List<(string From, string Rule, Place Place)> _imports = [];
    private readonly List<(string Name, Reference Reference)> _references = [];
    private readonly Dictionary<string, RuleFile> _opened = [];
    private readonly ReadyMadeUses _readyMade = new();

    /// <summary>The declared name with its package, such as "com.acme.politeness".</summary>
    public string Name { get; set; } = "";

    public void Import(string name, Place place)
    {
        if (_imports.Count == Limits.Imports)
        {
            throw place.Error($"the file has more than the limit of {Limits.Imports} imports.");
        }

        (string grammar, string rule) = SplitAtLastDot(name);
        _imports.Add(grammar.Length > 0
            ? (grammar, rule, place)
            : throw place.Error($"an import names a grammar and a rule, as in <{name}.*>."));
    }

    public Reference Refer(string name, Place place)
    {
        _references.Add((name, new Reference(null, place)));
        return _references[^1].Reference;
    }

    public override void Link(Linker linker)
    {
        foreach ((string grammar, string rule, Place place) in _imports)
        {
            RuleFile file = Open(grammar, place, linker);
            _ = rule == "*" ? null : file.Export(rule, place);
        }

        foreach ((string name, Reference reference) in _references)
        {
            reference.Rule = Find(name) ?? ReadyMade(name, reference.Place) ?? Resolve(name, reference.Place, linker);
        }
    }

    private static (string Before, string After) SplitAtLastDot(string name) =>
        name.LastIndexOf('.') is >= 0 and int dot ? (name[..dot], name[(dot + 1)..]) : ("", name);

    private static bool IsCalled(string fullName, string name) =>
        name == fullName || name == SplitAtLastDot(fullName).After;

    // A grammar of the user's own that is called "hark" keeps its name.
    private Rule? ReadyMade(string name, Place place) =>
        _opened.Keys.Append(Name).Any(grammar => IsCalled(grammar, SplitAtLastDot(name).Before))
            ? null
            : _readyMade.Find(name, place);

    private Rule Resolve(string fullName, Place place, Linker linker)
    {
        (string grammar, string name) = SplitAtLastDot(fullName);
        if (IsCalled(Name, grammar) && Find(name) is { } own)
        {
            return own;
        }

        Rule[] imported =
        [
            .. _imports.Where(import => (grammar == "" || IsCalled(import.From, grammar))
                    && (import.Rule == "*" || import.Rule == name))
                .Select(import => _opened[import.From])
                .Select(file => file.Find(name) is { } rule && file.IsPublic(rule) ? rule : null)
                .OfType<Rule>().Distinct(),
        ];
        return imported switch
        {
            [var only] => only,
            [var one, var other, ..] => throw place.Error(
                $"rule \"{fullName}\" is in both {one.Place.File} and {other.Place.File}. Add its grammar's name."),
            _ when grammar == "" || IsCalled(Name, grammar) => throw Undefined(fullName, place),
            _ => Open(_opened.Keys.FirstOrDefault(full => IsCalled(full, grammar)) ?? grammar, place, linker)
                .Export(name, place),
        };
    }

    private RuleFile Open(string grammar, Place place, Linker linker)
    {
        if (!_opened.TryGetValue(grammar, out RuleFile? file))
        {
            _opened[grammar] = file = grammar == Name ? this : linker.Open(Locate(grammar, place), place);
        }

        return file;
    }

    /// <summary>
    /// Looks for com.acme.x beside this file, in com/acme below it, and from the root of its package.
    /// </summary>
    private string Locate(string grammar, Place place)
    {
        string folder = System.IO.Path.GetDirectoryName(Path)
            ?? throw place.Error($"grammar \"{grammar}\" cannot be imported into text. Load the grammar from a file.");
        string nested = grammar.Replace('.', '/');
        string packageRoot = string.Concat(Enumerable.Repeat("../", Name.Count('.')));
        string[] stems = [nested, grammar, packageRoot + nested, SplitAtLastDot(grammar).After];
        string[] extensions = [".gram", ".jsgf", ".jsg", System.IO.Path.GetExtension(Path)!];
        return stems.SelectMany(stem => extensions.Select(extension => System.IO.Path.Join(folder, stem + extension)))
            .FirstOrDefault(File.Exists)
            ?? throw place.Error(
                $"cannot find grammar \"{grammar}\": there is no {System.IO.Path.Join(folder, nested)}.gram.");
    }
}
