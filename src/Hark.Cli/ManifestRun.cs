using Hark.Training;
using Hark.Training.Evaluation;

namespace Hark.Cli;

internal static class ManifestRun
{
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
