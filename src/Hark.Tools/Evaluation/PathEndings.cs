using Hark.Phonetics.Words;

namespace Hark.Tools.Evaluation;

/// <summary>Finds a file among some paths by the end of its own, which may come from another machine.</summary>
internal sealed class PathEndings
{
    // A tree that is entered by a file's name and goes on through its folders. Path is null where several end alike.
    private readonly Dictionary<(int Parent, string Name), (int Node, string? Path)> _tree = [];

    public PathEndings(IEnumerable<string> paths)
    {
        foreach (string path in paths)
        {
            int parent = 0;
            foreach (string name in Backwards(path))
            {
                (int node, string? only) = _tree.GetValueOrDefault((parent, name), (_tree.Count + 1, path));
                _tree[(parent, name)] = (node, only == path ? path : null);
                parent = node;
            }
        }
    }

    /// <summary>The path that shares the most names at its end with this one; null for none, or for a tie.</summary>
    public (string Path, int SharedNames)? Closest(string path)
    {
        (int Node, string? Path) at = (0, null);
        int shared = 0;
        foreach (string name in Backwards(path))
        {
            if (!_tree.TryGetValue((at.Node, name), out (int, string?) next))
            {
                break;
            }

            (at, shared) = (next, shared + 1);
        }

        return at.Path is null ? null : (at.Path, shared);
    }

    // Windows has other slashes, and macOS decomposes accents.
    private static IEnumerable<string> Backwards(string path) =>
        Spelling.Compose(path).Split('/', '\\').Where(name => name != ".").Reverse();
}
