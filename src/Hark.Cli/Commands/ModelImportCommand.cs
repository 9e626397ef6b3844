using System.CommandLine;
using Hark.Core.Storage;
using Hark.Phonetics.Files;
using Hark.Phonetics.Lexicons;
using Hark.Training.Sphinx;

namespace Hark.Cli.Commands;

internal static class ModelImportCommand
{
    private static readonly Argument<string> Folder = new("FOLDER") { Description = "A CMU Sphinx acoustic model." };

    private static readonly Option<string> Dictionary = new("--dict")
    {
        Description = "The pronunciations that become the model's lexicon.",
        HelpName = "FILE",
        Required = true,
    };

    public static Command Create()
    {
        var command = new Command(
            "import",
            "Quantize another recognizer's model and a dictionary into one file.\n" +
            "Example: hark model import en-us --dict cmudict-en-us.dict -o en-us.hark")
        {
            Folder, Dictionary, Options.Output, Options.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var model = SphinxModel.Read(parsed.GetRequiredValue(Folder));
        OrderedDictionary<string, ReadOnlyMemory<byte>> sections = model.ToSections();
        List<DictionaryEntry> entries = DictionaryReader.Read(parsed.GetRequiredValue(Dictionary), model.Phones.Names);
        foreach ((string tag, ReadOnlyMemory<byte> bytes) in LexiconBuilder.Build(entries, new(Minimal: false, Guesser: true)).Sections)
        {
            sections[tag] = bytes;
        }

        string output = parsed.GetRequiredValue(Options.Output);
        byte[] file = ModelFile.Pack(sections);
        var imported = new Model(new ModelFile(file, output));
        OutputFile.Write(output, file);
        ModelInfoCommand.Print(imported, parsed.GetValue(Options.Json));
        return ExitCode.Done;
    }
}
