using System.CommandLine.Parsing;

namespace Hark.Cli;

/// <summary>Refuses, before any work is done, an output that cannot be written or would replace an input.</summary>
internal static class OutputCheck
{
    private const string IsAnInput = "this is one of the inputs; name another file to write.";

    // What the help calls the values that are files.
    private static readonly string[] FileValues = ["FILE", "MANIFEST", "DICTIONARY", "LEXICON", "ARPA", "MAP"];

    /// <summary>Checks an option's file against the disk, and against every other file on the command line.</summary>
    public static void Validate(OptionResult given)
    {
        if (given.Tokens is not [.., { Value: var output }])
        {
            return;
        }

        IEnumerable<string> others =
            from other in ((CommandResult)given.Parent!).Children
            let value = (other as OptionResult)?.Option.HelpName ?? (other as ArgumentResult)?.Argument.Name
            where other != given && FileValues.Contains(value)
            from token in other.Tokens
            select token.Value;
        if (output.Length == 0)
        {
            given.AddError($"{given.Option.Name} needs the name of a file.");
        }
        else if (!IsDevice(output) && (IsAmong(output, others) ? IsAnInput : Obstacle(output)) is { } fault)
        {
            given.AddError($"{output}: {fault}");
        }
    }

    /// <summary>The same for inputs that the command line does not show, such as a manifest's recordings.</summary>
    public static void RefuseToReplace(string output, IEnumerable<string> inputs)
    {
        if (Path.Exists(output) && IsAmong(output, inputs))
        {
            throw new HarkException(output, IsAnInput);
        }
    }

    /// <summary>Whether it is something like /dev/stdout, beside which no file belongs.</summary>
    public static bool IsDevice(string path) =>
        Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd" or "/proc/self/fd";

    private static bool IsAmong(string path, IEnumerable<string> others) =>
        others.Where(other => other.Length > 0).Select(Resolve).Contains(Resolve(path));

    // Any folder on the way may be a link too.
    private static string Resolve(string path)
    {
        path = Path.GetFullPath(path);
        path = Path.GetDirectoryName(path) is { } folder ? Path.Join(Resolve(folder), Path.GetFileName(path)) : path;
        try
        {
            return new FileInfo(path) is { LinkTarget: not null } link
                ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
                : path;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return path;
        }
    }

    private static string? Obstacle(string output)
    {
        if (Directory.Exists(output))
        {
            return "this is a folder; name a file to write.";
        }

        try
        {
            string probe = Path.Join(Path.GetDirectoryName(Resolve(output)), Path.GetRandomFileName());
            File.Create(probe, bufferSize: 0, FileOptions.DeleteOnClose).Dispose();
            return null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return e switch
            {
                DirectoryNotFoundException => "cannot write the file: its folder does not exist.",
                UnauthorizedAccessException => "no permission to write the file.",
                _ => $"cannot write the file: {e.Message.Split(" : ")[0]}.",
            };
        }
    }
}
