namespace Hark.Cli;

internal static class ExitCode
{
    /// <summary>The command ran. A rejected utterance counts as a result.</summary>
    public const int Done = 0;

    /// <summary>An input failed while the others were still done, or text did not match.</summary>
    public const int InputFailed = 1;

    /// <summary>The options, the grammar or the model are bad.</summary>
    public const int BadUsage = 2;
}
