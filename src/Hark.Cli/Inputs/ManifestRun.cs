using System.CommandLine;
using Hark.Phonetics.Languages;
using Hark.Training;
using Hark.Training.Evaluation;

namespace Hark.Cli;

internal static class ManifestRun
{
    /// <summary>Reads a manifest, which may be in a legacy code page of the language that --lang names.</summary>
    public static IReadOnlyList<ManifestRow> Read(ParseResult parsed, string path) =>
        Manifest.Read(path, Language.Find(parsed.GetValue(Options.Language))?.Legacy);

    /// <summary>A trial for each row. A recording that fails is reported and left out.</summary>
    public static List<Trial> Recognize(Recognizer recognizer, IEnumerable<ManifestRow> rows)
    {
        List<Trial> trials = [];
        foreach (ManifestRow row in rows)
        {
            AudioInputs.TryRead(row.Audio, null, (_, audio) => trials.Add(new Trial(row, recognizer.Recognize(audio))));
        }

        return trials;
    }
}
