using System.CommandLine;
using Hark.IO.Audio;
using Hark.Phonetics.Diphones;
using Hark.Tools.Synthesis;
using Hark.Training.Alignment;
using Hark.Training.Corpora;

namespace Hark.Cli.Commands;

internal static class DiphonesSayCommand
{
    public static Command Create()
    {
        Argument<string[]> words = Options.Argument<string[]>("TEXT", "What to say.", ArgumentArity.OneOrMore);
        Option<string?> planPath = Options.File("--plan", "From \"hark diphones plan\". [default: use every diphone]");
        Option<string?> speaker = Options.Text(
            "--speaker", "NAME", "Whose recordings to cut. [default: the speaker with the most]");
        Command command = DiphoneText.Command(
            "say",
            "Cut diphones from recordings, and join them into a WAV file as a plan says.\n" +
            "Example: hark diphones say voice.tsv turn on the lights --plan plan.tsv -o lights.wav",
            planPath, speaker, Options.Output, ManifestRun.Threads);
        command.Add(ManifestRun.Path);
        command.Add(words);
        command.SetAction(parsed =>
        {
            var text = new DiphoneText(parsed);
            List<Diphone> diphones = text.Read(string.Join(' ', parsed.GetRequiredValue(words))) is [_, ..] some
                ? some
                : throw new HarkException(null, "the text has no word to say.");
            DiphoneSynthesizer.RequireWithinLimit(diphones);
            DiphonePlan plan = parsed.GetValue(planPath) is { } path
                ? DiphonePlan.Read(path, text.Phonemes)
                : DiphonePlan.Unreduced(text.Phonemes);
            (IReadOnlyList<ManifestRow> rows, Workers workers, TrainingLog log) = ManifestRun.Open(parsed);
            string output = parsed.GetRequiredValue(Options.Output);
            ManifestRow[] own = RowsOf(parsed.GetValue(speaker), rows, log.Manifest);

            DiphoneVoice voice =
                DiphoneVoice.Cut(Aligner.AlignAll(Options.OpenModel(parsed), own, workers, log), text.Phonemes);
            WavWriter.Write(output, DiphoneSynthesizer.Say(diphones, plan, voice), PitchMarks.SampleRate);
            Print(diphones, plan, voice, parsed.GetValue(Options.Json));
            return log.UnreadableRecordings > 0 ? ExitCode.InputFailed : ExitCode.Done;
        });
        return command;
    }

    private static ManifestRow[] RowsOf(string? speaker, IReadOnlyList<ManifestRow> rows, string manifest) =>
        rows.GroupBy(row => row.Speaker).Where(group => speaker is null || group.Key == speaker)
            .MaxBy(group => group.Count())?.ToArray()
        ?? throw new HarkException(manifest, $"there is no recording by the speaker \"{speaker}\".");

    // "Never said" counts the diphones that the plan takes from the inventory but the recordings lack.
    private static void Print(List<Diphone> diphones, DiphonePlan plan, DiphoneVoice voice, bool asJson)
    {
        DiphoneRecipe[] recipes = [.. diphones.Select(diphone => plan[diphone])];
        new Report(["voice_diphones", "inventory", "substitute", "stretch", "half_phones", "never_said"]).Add(
        [
            voice.DiphoneCount,
            .. Enum.GetValues<PlanAction>().Select(action => (object)recipes.Count(recipe => recipe.Action == action)),
            recipes.Count(recipe => recipe.Action <= PlanAction.Substitute && !voice.Has(recipe.First)),
        ]).Print(asJson);
    }
}
