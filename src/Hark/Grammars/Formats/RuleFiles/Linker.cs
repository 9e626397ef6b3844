using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.RuleFiles;

/// <summary>Reads each file that a grammar refers to once, however the files refer to one another.</summary>
internal sealed class Linker(Func<string, Place, RuleFile> load)
{
    private readonly Dictionary<string, RuleFile> _byFullPath = [];
    private readonly List<RuleFile> _files = [];

    public static RuleSet Link(RuleFile main, Func<string, Place, RuleFile> load)
    {
        var linker = new Linker(load);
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
        if (!HasContent(path))
        {
            throw wantedAt.Error($"the grammar {path} is missing or empty.");
        }

        return _byFullPath.GetValueOrDefault(Path.GetFullPath(path)) ?? (_files.Count < Limits.Files
            ? Add(load(path, wantedAt))
            : throw wantedAt.Error($"the grammar refers to more than the limit of {Limits.Files} files."));
    }

    /// <summary>A device or a pipe reports no length, and reading one might never end.</summary>
    public static bool HasContent(string path)
    {
        try
        {
            FileSystemInfo file = File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path);
            return file is FileInfo { Length: > 0 };
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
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
