namespace Hark.Grammars.Readers;

/// <summary>Reads each file that a grammar refers to once, however the files refer to one another.</summary>
internal sealed class Linker(GrammarReader reader)
{
    private readonly Dictionary<string, RuleFile> _byFullPath = [];
    private readonly List<RuleFile> _files = [];

    public static RuleSet Link(RuleFile main, GrammarReader reader)
    {
        var linker = new Linker(reader);
        linker.Add(main);
        for (int i = 0; i < linker._files.Count; i++)
        {
            linker._files[i].Link(linker);
        }

        var start = new Place(main.Path, 1, 1);
        Intent[] intents =
            [.. main.Intents.Select(rule => new Intent(rule.Name, new Reference(rule, rule.Place), rule.Place))];
        return intents.Length > 0
            ? new RuleSet(start, intents, main.Rules)
            {
                Language = main.Language,
                Warnings = [.. linker._files.SelectMany(file => file.Warnings)],
            }
            : throw (main.Rules is [var first, ..]
                ? first.Place.Error(
                    "the grammar is empty: no rule is public. Mark the rules that may be said as public.")
                : start.Error("the grammar is empty: it has no rules."));
    }

    public RuleFile Open(string path, Place wantedAt)
    {
        // A device or a pipe reports no length, and reading one might never end.
        var file = new FileInfo(path);
        FileSystemInfo target = file.Exists ? file.ResolveLinkTarget(returnFinalTarget: true) ?? file : file;
        if (target is not FileInfo { Exists: true, Length: > 0 })
        {
            throw wantedAt.Error($"the grammar {path} is missing or empty.");
        }

        return _byFullPath.GetValueOrDefault(file.FullName) ?? (_files.Count < Limits.Files
            ? Add(reader.LoadRuleFile(path, wantedAt))
            : throw wantedAt.Error($"the grammar refers to more than the limit of {Limits.Files} files."));
    }

    private RuleFile Add(RuleFile file)
    {
        _files.Add(file);
        if (file.Path is not null)
        {
            _byFullPath[Path.GetFullPath(file.Path)] = file;
        }

        return file;
    }
}
