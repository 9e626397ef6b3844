using System.CommandLine;
using System.Reflection;
using Hark.IO.Files;

namespace Hark.Cli.Commands;

/// <summary>Writes out the samples that the other commands' examples use, for those who have no checkout.</summary>
internal static class InitCommand
{
    private const string DefaultFolder = "samples", Prefix = "samples/";

    public static Command Create()
    {
        Argument<string?> given = Options.Argument<string?>(
            "FOLDER", $"Where to write them. [default: {DefaultFolder}]", ArgumentArity.ZeroOrOne);
        var command = new Command(
            "init",
            "Write a starter grammar and recordings to try it on. A file that exists is kept.\nExample: hark init")
        {
            given,
        };
        command.SetAction(parsed => Run(parsed.GetValue(given) ?? DefaultFolder));
        return command;
    }

    private static void Run(string folder)
    {
        OutputFile.MakeFolder(folder);
        Assembly program = typeof(InitCommand).Assembly;
        var lines = new List<string>();
        foreach (string name in program.GetManifestResourceNames().Order(StringComparer.Ordinal))
        {
            if (name.StartsWith(Prefix, StringComparison.Ordinal))
            {
                string path = Path.Join(folder, name[Prefix.Length..]);
                using Stream sample = program.GetManifestResourceStream(name)!;
                lines.Add(TryWrite(path, sample) ? $"wrote {path}" : $"kept  {path}, which was already there");
            }
        }

        // Printed last, so that a reader who leaves early, such as `head`, cannot leave half of the files unwritten.
        lines.ForEach(Terminal.Line);
        Terminal.Line($"\nTry: hark recognize -g {Word("home.gram")} {Word("lights-on.wav")}");

        string Word(string name) => ShellWord(Path.Join(folder, name));
    }

    private static bool TryWrite(string path, Stream sample)
    {
        if (Path.Exists(path))
        {
            return false;
        }

        byte[] bytes = new byte[sample.Length];
        sample.ReadExactly(bytes);
        OutputFile.Write(path, bytes);
        return true;
    }

    private static string ShellWord(string path) =>
        path.All(c => char.IsLetterOrDigit(c) || c is '.' or '-' or '_' or '/' || c == Path.DirectorySeparatorChar)
            ? path
            : $"'{path.Replace("'", @"'\''")}'";
}
