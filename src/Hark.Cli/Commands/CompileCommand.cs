using System.CommandLine;
using Hark.Core.Storage;
using Hark.IO.Files;
using Hark.Tools.Compiling;

namespace Hark.Cli.Commands;

internal static class CompileCommand
{
    private static readonly Option<int?> Gaussians = Options.Number(
        "--gaussians",
        $"The percentage of each large codebook to keep. [default: {ModelCompiler.DefaultGaussianPercent}]",
        10,
        100);

    private static readonly Option<string?> Target = Options.Choice(
        "--target", "nano writes a bundle for .NET nanoFramework; as C# if FILE ends in .cs.", "nano");

    public static Command Create()
    {
        var command = new Command(
            "compile",
            "Write a small model for one grammar. `--model FILE` then needs no -g.\n" +
            "Example: hark compile -g samples/home.gram -o home.hark")
        {
            Options.Grammar, Options.Output, Gaussians, Target,
            Options.NoCourtesy,
            Options.Model, Options.Dictionary, Options.Language, Options.Json,
        };
        Array.ForEach(CompileNano.Own, command.Add);
        command.SetAction(parsed =>
        {
            bool isNano = parsed.GetValue(Target) is not null;
            Option[] foreign = isNano ? [Gaussians] : CompileNano.Own;
            if (Options.FirstGiven(parsed, foreign) is { } stray)
            {
                throw new HarkException(null, $"{stray.Name} {(isNano ? "does not go with" : "needs")} --target nano.");
            }

            if (isNano)
            {
                return CompileNano.Run(parsed);
            }

            string path = parsed.GetRequiredValue(Options.Output);
            int percent = parsed.GetValue(Gaussians) ?? ModelCompiler.DefaultGaussianPercent;
            byte[] bytes = ModelCompiler.Compile(Options.OpenModel(parsed), GrammarOption.Load(parsed), percent);
            var compiled = new Model(new ModelFile(bytes, path));
            OutputFile.Write(path, bytes);
            ModelInfoCommand.Print(compiled, parsed.GetValue(Options.Json));
            return ExitCode.Done;
        });
        return command;
    }
}
