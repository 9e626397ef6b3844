namespace Hark.IO.Audio;

/// <summary>Lets a folder stand for the recordings in it.</summary>
internal static class AudioFolders
{
    private static readonly string[] Extensions =
    [
        ".wav", ".wave", ".rf64", ".w64", ".flac", ".ogg", ".oga", ".opus", ".mp3", ".m4a", ".aac", ".webm", ".wma",
        ".aif", ".aiff", ".au", ".caf", ".amr", ".sph",
    ];

    private static readonly string[] RawExtensions = [".raw", ".pcm"];

    /// <summary>
    /// The audio files in a folder and below it, sorted by path; anything else stands for itself. Hidden files, such as
    /// macOS's "._a.wav", are left out, and links to folders are not followed, since they may loop.
    /// </summary>
    public static IReadOnlyList<string> Expand(string path, bool includeRaw = false)
    {
        if (path == AudioReader.StandardInput || !Directory.Exists(path))
        {
            return [path];
        }

        var files = new List<string>();
        var folders = new Stack<string>([path]);
        var options = new EnumerationOptions { IgnoreInaccessible = true };
        while (folders.TryPop(out string? folder))
        {
            foreach (FileSystemInfo entry in new DirectoryInfo(folder).EnumerateFileSystemInfos("*", options))
            {
                if (entry is DirectoryInfo { LinkTarget: null })
                {
                    folders.Push(Path.Join(folder, entry.Name));
                }
                else if (entry is FileInfo && (Has(Extensions, entry) || (includeRaw && Has(RawExtensions, entry))))
                {
                    files.Add(Path.Join(folder, entry.Name));
                }
            }
        }

        files.Sort(StringComparer.Ordinal);
        return files.Count > 0 ? files : throw new HarkException(path, "the folder holds no audio files.");
    }

    private static bool Has(string[] extensions, FileSystemInfo file) =>
        Array.IndexOf(extensions, file.Extension.ToLowerInvariant()) >= 0;
}
