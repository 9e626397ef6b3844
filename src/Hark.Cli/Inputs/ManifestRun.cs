using System.CommandLine;
using Hark.IO.Audio;
using Hark.Tools.Evaluation;
using Hark.Training.Corpora;

namespace Hark.Cli;

/// <summary>What the commands that work through a manifest share.</summary>
internal static class ManifestRun
{
    public static Argument<string> Path { get; } =
        Options.Argument<string>("MANIFEST", "A table with the columns audio and text.", ArgumentArity.ExactlyOne);

    public static Option<int?> Threads { get; } = Options.Number(
        "--threads", "The most cores to use. It never changes the result. [default: all]", 1, Workers.MaxThreads);

    /// <summary>Reads a manifest, which may be in a legacy code page of the language that --lang names.</summary>
    public static IReadOnlyList<ManifestRow> Read(ParseResult parsed, string path)
    {
        IReadOnlyList<ManifestRow> rows = Manifest.Read(path, Options.Legacy(parsed));
        if (parsed.GetResult(Options.Output) is not null)
        {
            OutputCheck.RefuseToReplace(parsed.GetRequiredValue(Options.Output), rows.Select(row => row.Audio));
        }

        return rows;
    }

    /// <summary>The manifest's rows, the threads to use, and a journal that prints to standard error.</summary>
    public static (IReadOnlyList<ManifestRow> Rows, Workers Workers, TrainingLog Log) Open(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(Path);
        return (Read(parsed, path), NewWorkers(parsed), new TrainingLog(path, Terminal.Progress, Terminal.Warning));
    }

    // Each thread has megabytes of its own, and more threads than cores gain nothing.
    public static Workers NewWorkers(ParseResult parsed) =>
        new(parsed.GetValue(Threads) is { } most && most < Environment.ProcessorCount ? most : null);

    public static List<Trial> Recognize(Recognizer recognizer, IEnumerable<ManifestRow> rows) =>
        Try(rows, (row, audio) => new Trial(row, recognizer.Recognize(audio)));

    /// <summary>A trial for each row. A recording that fails is reported and left out.</summary>
    public static List<Trial> Try(IEnumerable<ManifestRow> rows, Func<ManifestRow, AudioReader, Trial> run)
    {
        List<Trial> trials = [];
        foreach (ManifestRow row in rows)
        {
            AudioInputs.TryRead(row.Audio, (_, audio) => trials.Add(run(row, audio)));
        }

        return trials;
    }
}
