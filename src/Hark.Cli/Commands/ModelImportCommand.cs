using System.CommandLine;
using Hark.Core.Acoustics;
using Hark.Core.Storage;
using Hark.IO.Files;
using Hark.Phonetics.Lexicons;
using Hark.Phonetics.Pronouncing;
using Hark.Training.Import.Sphinx;
using Hark.Training.Models;

namespace Hark.Cli.Commands;

internal static class ModelImportCommand
{
    // A guesser that has learned from fewer words than this gets most new ones wrong.
    private const int LeastEntriesToGuess = 2000;

    private static readonly Argument<string> Folder = new("FOLDER")
    {
        Description = "A CMU Sphinx or HTK acoustic model; for HTK, the model file will do too.",
    };

    private static readonly Option<string?> Dictionary = new("--dict")
    {
        Description = "The pronunciations that become the model's lexicon. [default for HTK: the one in FOLDER]",
        HelpName = "FILE",
    };

    private static readonly Option<string?> Encoding = Options.Text(
        "--encoding", "NAME", "The code page of a Sphinx dictionary that is not Unicode. [default: by its letters]");

    private static readonly Option<string[]> Add = new("--add")
    {
        Description = "A .hark file whose sections join the model, such as a trained network.",
        HelpName = "FILE",
    };

    private static readonly Option<int?> CodebookSize = Options.Number(
        "--codebook-size",
        "Merge each Sphinx codebook down to this many Gaussians: a smaller, faster model.",
        1,
        MixtureTable.MaxCodebookGaussians);

    public static Command Create()
    {
        var command = new Command(
            "import",
            "Quantize another recognizer's model and a dictionary into one file.\n" +
            "Example: hark model import en-us --dict cmudict-en-us.dict -o en-us.hark")
        {
            Folder, Dictionary, Encoding, Add, CodebookSize, Options.Output, Options.Json,
        };
        HtkImport.AddOptions(command);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        (string folder, string? dictionary) = (parsed.GetRequiredValue(Folder), parsed.GetValue(Dictionary));
        ImportedModel? htk = HtkImport.Read(parsed, folder, dictionary);
        if (htk is not null && parsed.GetValue(CodebookSize) is not null)
        {
            throw new HarkException(folder, "--codebook-size is for Sphinx models, and this is an HTK model.");
        }

        (OrderedDictionary<string, ReadOnlyMemory<byte>> sections, List<DictionaryEntry> entries) =
            htk ?? ReadSphinx(folder, dictionary, parsed.GetValue(Encoding), parsed.GetValue(CodebookSize));
        bool guesses = entries.Count >= LeastEntriesToGuess;
        BuiltLexicon lexicon = LexiconBuilder.Build(entries, new(Minimal: !guesses, Guesser: guesses));
        foreach ((string tag, ReadOnlyMemory<byte> bytes) in lexicon.Sections)
        {
            sections[tag] = bytes;
        }

        var added = (parsed.GetValue(Add) ?? []).SelectMany(path => Model.ReadFile(path).ToSections());
        foreach ((string tag, ReadOnlyMemory<byte> bytes) in added)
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

    private static ImportedModel ReadSphinx(string folder, string? dictionary, string? encoding, int? codebookSize)
    {
        if (!File.Exists(Path.Combine(folder, "mdef")) && !File.Exists(Path.Combine(folder, "feat.params")))
        {
            throw new HarkException(folder, Directory.Exists(folder)
                ? "the folder holds neither a Sphinx model (mdef) nor an HTK model (hmmdefs)."
                : "no such folder.");
        }

        var model = SphinxModel.Read(folder);
        if (codebookSize is { } size)
        {
            model = model with { Mixtures = CodebookMerger.Shrink(model.Mixtures, size) };
        }

        return dictionary is null
            ? throw new HarkException(null, "a Sphinx model needs its dictionary: --dict FILE.")
            : new ImportedModel(
                model.ToSections(), SphinxDictionary.Read(dictionary, model.Phones.Names, encoding, Terminal.Warning));
    }
}
