using System.CommandLine;
using Hark.Core.Confidence;
using Hark.Core.Storage;
using Hark.IO.Files;
using Hark.Training.Calibration;

namespace Hark.Cli.Commands;

internal static class ModelCalibrateCommand
{
    public static Command Create()
    {
        var command = new Command(
            "calibrate",
            "Fit a model's confidence on the speakers whose names end in 0 or 5, for `model import --add`.\n" +
            "Example: hark model calibrate speech.tsv --noise noise.tsv -o confidence.hark")
        {
            TrainingInputs.Speech,
            TrainingInputs.Noise,
            TrainingInputs.Seed,
            Options.Output,
            Options.Model,
            Options.Dictionary,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        ConfidenceModel fitted = Calibrator.Calibrate(
            Options.OpenModel(parsed),
            [.. TrainingInputs.ReadSpeech(parsed, heldOut: true).SelectMany(rows => rows)],
            TrainingInputs.ReadNoise(parsed, heldOut: true),
            parsed.GetValue(TrainingInputs.Seed) ?? 1,
            Terminal.Progress);
        OutputFile.Write(
            parsed.GetRequiredValue(Options.Output), ModelFile.Pack([new(ConfidenceModel.Tag, fitted.Write())]));
        return ExitCode.Done;
    }
}
