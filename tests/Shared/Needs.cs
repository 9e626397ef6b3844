namespace Hark.Testing;

/// <summary>Finds what a test needs from outside the SDK. When it is missing the test skips, but fails in CI.</summary>
internal static class Needs
{
    /// <summary>A file or folder under the data folder that <c>HARK_DATA</c> names.</summary>
    public static string Data(string relativePath)
    {
        string? root = Environment.GetEnvironmentVariable("HARK_DATA");
        string path = Path.Combine(root ?? "", relativePath);
        Require(root is not null && Path.Exists(path), $"needs {relativePath} in the folder that HARK_DATA names");
        return path;
    }

    /// <summary>A file or folder that a Debian package installs.</summary>
    public static string Installed(string path, string package)
    {
        Require(Path.Exists(path), $"needs {path} from the package {package}");
        return path;
    }

    /// <summary>The full path of a program on the PATH.</summary>
    public static string Program(string name, string package)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Require(path is not null, $"needs {name} from the package {package}");
        return path!;
    }

    /// <summary>A file or folder of this repository.</summary>
    public static string Repository(string relativePath)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Embedded.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests run outside the repository.");
        }

        return Path.Combine(folder.FullName, relativePath);
    }

    private static void Require(bool present, string reason)
    {
        Assert.False(!present && Environment.GetEnvironmentVariable("HARK_NO_SKIPS") is not null, reason);
        Assert.SkipUnless(present, reason);
    }
}
