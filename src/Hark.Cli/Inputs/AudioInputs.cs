using System.CommandLine;
using Hark.IO.Audio;
using Hark.Training.Import.Htk;

namespace Hark.Cli;

/// <summary>
/// The recordings named on a command line. One that fails is reported, and the others are still done.
/// </summary>
internal static class AudioInputs
{
    public static Argument<string[]> Files { get; } = FilesArgument(ArgumentArity.OneOrMore);

    public static Option<string?> Raw { get; } = new("--raw")
    {
        Description = "The files are raw samples in this format, such as s16le:16000:1.",
        HelpName = "FORMAT",
    };

    public static Option<int?> Channel { get; } = Options.Number(
        "--channel",
        "The one channel to hear, counted from 0. [default: the one that holds speech]",
        0,
        PcmFormat.MaxChannels - 1);

    public static Argument<string[]> FilesArgument(ArgumentArity arity) => new("FILE")
    {
        Description = "Audio files or folders of them; - is standard input.",
        Arity = arity,
        Validators =
        {
            given =>
            {
                IEnumerable<string> names = given.Tokens.Select(token => token.Value);
                if (names.FirstOrDefault(name => name is ['-', _, ..] && !Path.Exists(name)) is { } option)
                {
                    given.AddError($"Unknown option \"{option}\".");
                }
            },
        },
    };

    /// <summary>Opens each recording in turn, and gives the exit code.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="use">Takes a recording.</param>
    /// <param name="files">The argument that names them, when it is not <see cref="Files"/>.</param>
    /// <param name="useFeatures">Takes an HTK feature file, if the command can.</param>
    public static int ForEach(
        ParseResult parsed,
        Action<string, AudioReader> use,
        Argument<string[]>? files = null,
        Action<HtkFeatureFile>? useFeatures = null)
    {
        PcmFormat? raw = parsed.GetValue(Raw) is { } format ? PcmFormat.Parse(format) : null;
        bool allRead = true;
        foreach (string given in parsed.GetRequiredValue(files ?? Files))
        {
            bool expanded = Try(() =>
            {
                foreach (string path in AudioFolders.Expand(given, includeRaw: raw is not null))
                {
                    allRead &= useFeatures is not null && HtkFeatureFile.IsNamedAsOne(path)
                        ? Try(() => useFeatures(HtkFeatureFile.Read(path)))
                        : TryRead(path, use, raw, parsed.GetValue(Channel));
                }
            });
            allRead &= expanded;
        }

        return allRead ? ExitCode.Done : ExitCode.InputFailed;
    }

    /// <summary>Opens one recording. False when that or its use failed, which has then been reported.</summary>
    public static bool TryRead(
        string path, Action<string, AudioReader> use, PcmFormat? raw = null, int? channel = null) => Try(() =>
    {
        using var audio = AudioReader.Open(path, raw, channel);
        use(path, audio);
        if (audio.Warning is { } warning)
        {
            Terminal.Warning(warning);
        }
    });

    /// <summary>False when the action failed on its input, which has then been reported.</summary>
    public static bool Try(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (HarkException e)
        {
            Terminal.Error(e.Message);
            return false;
        }
    }
}
