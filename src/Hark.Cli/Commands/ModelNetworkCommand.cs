using System.CommandLine;
using Hark.Core.Neural;
using Hark.Core.Storage;
using Hark.Phonetics.Files;
using Hark.Training.Neural;

namespace Hark.Cli.Commands;

internal static class ModelNetworkCommand
{
    private static readonly Option<double?> Hours = Options.Number(
        "--hours", "Hours of mixed audio to learn from. [default: 200]", 0.001, 1e5);

    public static Command Create()
    {
        var command = new Command(
            "train-network",
            "Train the network that masks noise and detects speech, for `model import --add`.\n" +
            "Example: hark model train-network speech.tsv --noise noise.tsv -o network.hark")
        {
            TrainingInputs.Speech,
            TrainingInputs.Noise,
            Hours,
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
        // The labels come from the Gaussians alone, so that the result does not depend on an earlier network.
        Model model = Options.OpenModel(parsed);
        model = model.With(model.Acoustics with { Network = null, Search = new() });
        int seed = parsed.GetValue(TrainingInputs.Seed) ?? 1;
        Terminal.Progress("Aligning the speech");
        var bank = SoundBank.Read(
            model,
            TrainingInputs.ReadSpeech(parsed, heldOut: false),
            TrainingInputs.ReadNoise(parsed, heldOut: false),
            seed,
            Terminal.Warning);
        if (bank.Corpora.Length == 0 || bank.Recorded.Length == 0 || model.Acoustics.Phones.Names.Length > 128)
        {
            throw new HarkException(
                null, "training needs some speech that can be aligned, some noise, and a model of at most 128 phones.");
        }

        ReadOnlyMemory<byte> section = NetworkTrainer.Train(
            model.Acoustics, bank, parsed.GetValue(Hours) ?? 200, seed, Terminal.Progress);
        OutputFile.Write(parsed.GetRequiredValue(Options.Output), ModelFile.Pack([new(SpeechNetwork.Tag, section)]));
        return ExitCode.Done;
    }
}
