using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.RuleFiles;

/// <summary>The rules of one JSGF or SRGS file, before its references are resolved.</summary>
internal abstract class RuleFile(string? path)
{
    private readonly Dictionary<string, Rule> _rulesByName = [];
    private readonly HashSet<Rule> _public = [];

    /// <summary>Null for text that came from no file.</summary>
    public string? Path { get; } = path;

    public string? Language { get; set; }

    public List<Rule> Rules { get; } = [];

    public List<Warning> Warnings { get; } = [];

    /// <summary>The rules that are intents when this is the main file.</summary>
    public virtual IEnumerable<Rule> Intents => Rules.Where(IsPublic);

    public Rule? Find(string name) => _rulesByName.GetValueOrDefault(name);

    public bool IsPublic(Rule rule) => _public.Contains(rule);

    public Rule Define(string name, bool isPublic, Place place)
    {
        var rule = new Rule(name, place);
        if (name is "NULL" or "VOID")
        {
            throw place.Error($"\"{name}\" is a special rule and cannot be defined.");
        }

        if (!_rulesByName.TryAdd(name, rule))
        {
            throw place.Error($"rule \"{name}\" is already defined on line {_rulesByName[name].Place.Line}.");
        }

        Rules.Add(rule);
        if (isPublic)
        {
            _public.Add(rule);
        }

        return rule;
    }

    /// <summary>A rule that another file asks for.</summary>
    public Rule Export(string name, Place wantedAt) => Find(name) switch
    {
        null => throw wantedAt.Error($"undefined rule \"{name}\": {Path} has no rule of that name."),
        var rule when IsPublic(rule) => rule,
        _ => throw wantedAt.Error($"rule \"{name}\" is private to {Path}."),
    };

    /// <summary>Points every reference at its rule, opening other files as needed.</summary>
    public abstract void Link(Linker linker);

    protected HarkException Undefined(string name, Place place)
    {
        Rule? near = Rules.Find(rule => string.Equals(rule.Name, name, StringComparison.OrdinalIgnoreCase));
        return place.Error($"undefined rule \"{name}\".{(near is null ? "" : $" Did you mean \"{near.Name}\"?")}");
    }
}
