using System.CommandLine;
using Hark.Core.Storage;
using Hark.Phonetics.Files;
using Hark.Training.Compiling;

namespace Hark.Cli.Commands;

internal static class CompileCommand
{
    private static readonly Option<int?> Gaussians = Options.Number(
        "--gaussians",
        $"The percentage of each large codebook to keep. [default: {ModelCompiler.DefaultGaussianPercent}]",
        10,
        100);

    public static Command Create()
    {
        var command = new Command(
            "compile",
            "Write a small model for one grammar. `--model FILE` then needs no -g.\n" +
            "Example: hark compile -g samples/home.gram -o home.hark")
        {
            Options.Grammar, Options.Output, Gaussians,
            Options.Model, Options.Dictionary, Options.Language, Options.Json,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(Options.Output);
            int percent = parsed.GetValue(Gaussians) ?? ModelCompiler.DefaultGaussianPercent;
            byte[] bytes = ModelCompiler.Compile(Options.OpenModel(parsed), GrammarOption.Load(parsed), percent);
            var compiled = new Model(new ModelFile(bytes, path));
            OutputFile.Write(path, bytes);
            ModelInfoCommand.Print(compiled, parsed.GetValue(Options.Json));
        });
        return command;
    }
}
