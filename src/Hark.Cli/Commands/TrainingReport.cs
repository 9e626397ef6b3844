using System.CommandLine;
using Hark.Core.Acoustics;
using Hark.Training.Corpora;

namespace Hark.Cli.Commands;

internal static class TrainingReport
{
    /// <summary>Prints what went into a model that has been written, and gives the exit code.</summary>
    public static int Print(ParseResult parsed, Model model, IReadOnlyCollection<Recording> used, TrainingLog log)
    {
        (PhoneSet phones, MixtureTable mixtures) = (model.Acoustics.Phones, model.Acoustics.Mixtures);
        (int units, int gaussians) =
            (phones.Names.Length - phones.Fillers.Length, mixtures.GaussianCount * mixtures.Streams.Length);
        double seconds = Math.Round(used.Sum(recording => recording.Seconds), 1);
        if (parsed.GetValue(Options.Json))
        {
            Terminal.Json(json =>
            {
                json.WriteString("file", model.File.Name);
                json.WriteNumber("bytes", model.File.Length);
                json.WriteNumber("units", units);
                json.WriteNumber("states", mixtures.StateCount);
                json.WriteNumber("gaussians", gaussians);
                json.WriteNumber("recordings", used.Count);
                json.WriteNumber("audio_s", seconds);
                json.WriteNumber("skipped_recordings", log.SkippedRecordings);
                json.WriteNumber("skipped_units", log.SkippedUnits.Count);
            });
        }
        else
        {
            Terminal.Line($"{model.File.Name}: {model.File.Length:N0} bytes, {units} units, " +
                $"{mixtures.StateCount:N0} states, {gaussians:N0} Gaussians");
            Terminal.Line($"recordings used: {used.Count} ({seconds:N0} s); " +
                $"recordings skipped: {log.SkippedRecordings}; units skipped: {log.SkippedUnits.Count}");
        }

        return log.UnreadableRecordings > 0 ? ExitCode.InputFailed : ExitCode.Done;
    }
}
