using System.CommandLine;
using Hark.Phonetics.Lexicons;
using Hark.Training.Import.Htk;

namespace Hark.Cli.Commands;

/// <summary>The part of <c>hark model import</c> that is for HTK.</summary>
internal static class HtkImport
{
    private const string CrossWord = "cross-word", WordInternal = "word-internal";

    private static readonly Option<string?> Config = Options.File(
        "--config", "HTK: the feature configuration. [default: config in FOLDER]");

    private static readonly Option<string?> List = Options.File(
        "--tied-list", "HTK: the list that ties logical names to HMMs. [default: tiedlist in FOLDER]");

    private static readonly Option<int?> Rate = Options.Number(
        "--rate", "HTK: the training audio's sample rate in Hz. [default: by SOURCERATE, or 16000]", 8000, 48000);

    private static readonly Option<string?> Contexts = Options.Choice(
        "--contexts",
        "HTK: how far contexts reach. [default: across words if silence is a context]",
        CrossWord,
        WordInternal);

    public static void AddOptions(Command command) =>
        Array.ForEach<Option>([Config, List, Rate, Contexts], command.Add);

    /// <summary>Reads a model and prints its warnings; null when the path holds no HTK model.</summary>
    public static ImportedModel? Read(ParseResult parsed, string path, string? dictionary)
    {
        if (HtkFolder.Find(path) is not { } files)
        {
            return null;
        }

        var model = new HtkModel(
            files with { Config = parsed.GetValue(Config) ?? files.Config, List = parsed.GetValue(List) ?? files.List },
            parsed.GetValue(Rate),
            parsed.GetValue(Contexts) is { } contexts ? contexts == CrossWord : null);
        List<DictionaryEntry> entries = HtkDictionary.Read(
            dictionary ?? files.Dictionary
                ?? throw new HarkException(path, "there is no dictionary beside the model. Name one: --dict FILE."),
            model);
        model.Warnings.ForEach(Terminal.Warning);
        return new ImportedModel(model.ToSections(), entries);
    }
}
