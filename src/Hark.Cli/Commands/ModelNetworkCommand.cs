using System.CommandLine;
using Hark.Core;
using Hark.Core.Storage;
using Hark.IO.Files;
using Hark.Training.Corpora;
using Hark.Training.Neural;

namespace Hark.Cli.Commands;

internal static class ModelNetworkCommand
{
    private const int MaxPhones = 200;

    private static readonly Option<double?> Hours = Options.Number(
        "--hours", "Hours of mixed audio to learn from. [default: 200]", 0.001, 1e5);

    private static readonly Option<string[]> WarmStart = new("--warm-start")
    {
        Description = "Go on from this model's speech network. Repeat it for the mean of rounds of one training.",
        HelpName = "FILE",
    };

    public static Command Create()
    {
        var command = new Command(
            "train-network",
            "Train a speech network, and Gaussians of its embeddings, for `model import --add`.\n" +
            "--model is the teacher, which labels the speech and lends its phones and tied states.\n" +
            "A run that was stopped goes on from the two files that it keeps beside its output.\n" +
            "Example: hark model train-network speech.tsv --noise noise.tsv -o network.hark")
        {
            Hours, WarmStart, Options.Output, Options.Model, Options.Dictionary,
        };
        TrainingInputs.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        Model teacher = Options.OpenModel(parsed);
        AcousticModel acoustics = teacher.Acoustics;
        if (acoustics.Phones.Names.Length > MaxPhones)
        {
            throw new HarkException(teacher.File.Name, $"a speech network tells at most {MaxPhones} phones apart.");
        }

        Model[] start = Array.ConvertAll(parsed.GetValue(WarmStart) ?? [], path => Model.Open(path, null, null));
        (int seed, string output) = (TrainingInputs.Seed(parsed), parsed.GetRequiredValue(Options.Output));
        SceneManifests all = TrainingInputs.Read(parsed);
        Terminal.Progress("Aligning the speech");
        var map = StateMap.Of(acoustics);
        Func<ManifestRow, Labels> labels =
            Labeller.Label(teacher, map, all.Speech, output + ".labels", Terminal.Warning);
        SceneSources Read(bool heldOut) => SceneSources.Read(
            TrainingInputs.Split(parsed, all, heldOut), labels, acoustics.Features.SampleRate, heldOut ? ~seed : seed);
        SceneSources training = Read(heldOut: false);
        if (training.Speech.Corpora.Length == 0 || training.Sounds.Recorded.Length == 0)
        {
            throw new HarkException(null, "training needs some speech that can be aligned, and some noise.");
        }

        var trainer = new NetworkTrainer(acoustics.Features, map, training.Speech, seed);
        if (start.Length > 0)
        {
            trainer.WarmStart(start);
        }

        trainer.Train(
            training, Read(heldOut: true), parsed.GetValue(Hours) ?? 200, output + ".checkpoint", Terminal.Progress);
        var export = new NetworkExport(trainer.Network, trainer.Means, map, acoustics.Phones);
        OutputFile.Write(output, ModelFile.Pack(export.Sections(trainer.Features)));
        return ExitCode.Done;
    }
}
