using System.CommandLine;
using Hark.Core.Storage;
using Hark.IO.Files;
using Hark.Training.Calibration;
using Hark.Training.Neural;

namespace Hark.Cli.Commands;

internal static class ModelCalibrateCommand
{
    private static readonly Option<int?> Phrases = Options.Number(
        "--phrases", "How many phrases to try. [default: 12000]", 50, 1_000_000);

    public static Command Create()
    {
        var command = new Command(
            "calibrate",
            "Fit a model's confidence on the held-out speakers, for `model import --add`, and report how it does.\n" +
            "Example: hark model calibrate speech.tsv --noise noise.tsv -o confidence.hark")
        {
            Phrases, Options.Output, Options.Model, Options.Dictionary,
        };
        TrainingInputs.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        (Model model, int seed) = (Options.OpenModel(parsed), TrainingInputs.Seed(parsed));
        SceneManifests all = TrainingInputs.Read(parsed), heldOut = TrainingInputs.Split(parsed, all, heldOut: true);
        Terminal.Progress("Aligning the speech");
        var sources = SceneSources.Read(
            heldOut,
            Labeller.Label(model, StateMap.Of(model.Acoustics), heldOut.Speech, keptPath: null, Terminal.Warning),
            model.Acoustics.Features.SampleRate,
            ~seed);
        var stock = new WordStock(model, all.Speech.SelectMany(rows => rows).Select(row => row.Text));
        var calibrator = new Calibrator(model, sources, stock, seed, Terminal.Progress);
        OutputFile.Write(
            parsed.GetRequiredValue(Options.Output),
            ModelFile.Pack([calibrator.Calibrate(parsed.GetValue(Phrases) ?? 12000)]));
        return ExitCode.Done;
    }
}
