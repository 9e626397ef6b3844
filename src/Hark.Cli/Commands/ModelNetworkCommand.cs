using System.CommandLine;
using Hark.Core.Storage;
using Hark.IO.Files;
using Hark.Training.Neural;

namespace Hark.Cli.Commands;

internal static class ModelNetworkCommand
{
    // With the masks of the most bands and the embedding, this many fill the widest layer.
    private const int MaxPhones = 94;

    private static readonly Option<double?> Hours = Options.Number(
        "--hours", "Hours of mixed audio to learn from. [default: 200]", 0.001, 1e5);

    public static Command Create()
    {
        var command = new Command(
            "train-network",
            "Train the network that masks noise, detects speech and tells sounds apart,\n" +
            "for `model import --add`.\n" +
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
        if (model.Acoustics.Phones.Names.Length > MaxPhones)
        {
            throw new HarkException(model.File.Name, $"a speech network tells at most {MaxPhones} phones apart.");
        }

        int seed = parsed.GetValue(TrainingInputs.Seed) ?? 1;
        Terminal.Progress("Aligning the speech");
        var map = new StateMap(model.Acoustics.Phones, model.Acoustics.Mixtures.StateCount);
        var bank = SoundBank.Read(
            model,
            map,
            TrainingInputs.ReadSpeech(parsed, heldOut: false),
            TrainingInputs.ReadNoise(parsed, heldOut: false),
            seed,
            Terminal.Warning);
        if (bank.Corpora.Length == 0 || bank.Recorded.Length == 0)
        {
            throw new HarkException(null, "training needs some speech that can be aligned, and some noise.");
        }

        var trainer = new NetworkTrainer(model.Acoustics, map, bank, new Random(seed));
        var sections = trainer.Train(parsed.GetValue(Hours) ?? 200, Terminal.Progress);
        OutputFile.Write(parsed.GetRequiredValue(Options.Output), ModelFile.Pack(sections));
        return ExitCode.Done;
    }
}
