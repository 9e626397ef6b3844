namespace Hark.Host.Configuration;

/// <summary>Notices that files were saved. Polling sees every way that editors have of replacing a file.</summary>
internal sealed class FileWatch
{
    // A folder of sentences may have one below it for each language.
    private static readonly EnumerationOptions OneDown = new() { RecurseSubdirectories = true, MaxRecursionDepth = 1 };

    private string[] _paths = [];
    private (DateTime, long)[] _loaded = [];
    private (DateTime, long)[] _lastSeen = [];

    /// <summary>Takes these files, as they are now, to have been read.</summary>
    public void Watch(params string?[] paths)
    {
        _paths = [.. paths.OfType<string>()];
        _lastSeen = _loaded = Array.ConvertAll(_paths, Stamp);
    }

    /// <summary>True once a change has stood for two calls, so that a file still being written is left alone.</summary>
    public bool HaveSettledAfterChange()
    {
        (DateTime, long)[] before = _lastSeen;
        _lastSeen = Array.ConvertAll(_paths, Stamp);
        return !_lastSeen.SequenceEqual(_loaded) && _lastSeen.SequenceEqual(before);
    }

    private static (DateTime, long) Stamp(string path)
    {
        try
        {
            if (Directory.Exists(path))
            {
                // A folder's own time changes when a file comes or goes, but not when one is written.
                return Directory.EnumerateFiles(path, "*", OneDown).Select(Stamp).Aggregate(
                    (Directory.GetLastWriteTimeUtc(path), 0L),
                    ((DateTime Time, long Bytes) all, (DateTime Time, long Bytes) one) =>
                        (all.Time > one.Time ? all.Time : one.Time, all.Bytes + one.Bytes));
            }

            var file = new FileInfo(path);
            file = file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
            return file.Exists ? (file.LastWriteTimeUtc, file.Length) : default;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return default;
        }
    }
}
