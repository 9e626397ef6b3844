using System.CommandLine;
using Hark.Audio;

namespace Hark.Cli;

/// <summary>The recordings named on a command line. One that fails is reported, and the others are still done.</summary>
internal static class AudioInputs
{
    public static Argument<string[]> Files { get; } = new("FILE")
    {
        Description = "Audio files or folders of them; - is standard input.",
        Arity = ArgumentArity.OneOrMore,
        Validators =
        {
            given =>
            {
                if (given.Tokens.FirstOrDefault(token => token.Value is ['-', _, ..] && !Path.Exists(token.Value)) is { } option)
                {
                    given.AddError($"Unknown option \"{option.Value}\".");
                }
            },
        },
    };

    public static Option<string?> Raw { get; } = new("--raw")
    {
        Description = "The files are raw samples in this format, such as s16le:16000:1.",
        HelpName = "FORMAT",
    };

    /// <summary>Opens each recording in turn, and gives the exit code.</summary>
    public static int ForEach(ParseResult parsed, Action<string, AudioReader> use)
    {
        PcmFormat? raw = parsed.GetValue(Raw) is { } format ? PcmFormat.Parse(format) : null;
        int exitCode = ExitCode.Done;
        foreach (string given in parsed.GetRequiredValue(Files))
        {
            Try(() =>
            {
                foreach (string path in AudioFolders.Expand(given, includeRaw: raw is not null))
                {
                    Try(() => Read(path, raw, use));
                }
            });
        }

        return exitCode;

        void Try(Action action)
        {
            try
            {
                action();
            }
            catch (HarkException e)
            {
                Terminal.Error(e.Message);
                exitCode = ExitCode.InputFailed;
            }
        }
    }

    private static void Read(string path, PcmFormat? raw, Action<string, AudioReader> use)
    {
        using var audio = AudioReader.Open(path, raw);
        use(path, audio);
        if (audio.Warning is { } warning)
        {
            Terminal.Warning(warning);
        }
    }
}
