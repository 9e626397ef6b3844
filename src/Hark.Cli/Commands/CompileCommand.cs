using System.CommandLine;
using Hark.Core.Storage;
using Hark.Phonetics.Files;
using Hark.Training.Compiling;

namespace Hark.Cli.Commands;

internal static class CompileCommand
{
    public static Command Create()
    {
        var command = new Command(
            "compile",
            "Write a small model for one grammar. `--model FILE` then needs no -g.\n" +
            "Example: hark compile -g samples/home.gram -o home.hark")
        {
            Options.Grammar, Options.Output, Options.Model, Options.Dictionary, Options.Language, Options.Json,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(Options.Output);
            byte[] bytes = ModelCompiler.Compile(Options.OpenModel(parsed), GrammarOption.Load(parsed));
            var compiled = new Model(new ModelFile(bytes, path));
            OutputFile.Write(path, bytes);
            ModelInfoCommand.Print(compiled, parsed.GetValue(Options.Json));
        });
        return command;
    }
}
