using System.CommandLine;
using System.Text.Json;
using Hark.Core;
using Hark.Core.Acoustics;
using Hark.Core.Features;
using Hark.Core.Storage;

namespace Hark.Cli.Commands;

internal static class ModelInfoCommand
{
    private const int PhonesShown = 100;

    private static readonly Argument<string?> File =
        Options.Argument<string?>("FILE", "Any .hark file. [default: the built-in model]", ArgumentArity.ZeroOrOne);

    public static Command Create()
    {
        var command = new Command("info", "Describe a model.\nExample: hark model info kiosk.hark")
        {
            File, Options.Model, Options.Json,
        };
        command.SetAction(parsed =>
        {
            ModelFile file = Open(parsed.GetValue(File) ?? parsed.GetValue(Options.Model));

            // A lexicon, or a part for `model import --add`, has only its sections to show.
            Print(file, file.Has(MixtureTable.Tag) ? new Model(file).Acoustics : null, parsed.GetValue(Options.Json));
        });
        return command;
    }

    /// <summary>Any .hark file, or the built-in model.</summary>
    public static ModelFile Open(string? path) => path is null ? Model.English.File : Model.ReadFile(path);

    public static void Print(Model model, bool asJson) => Print(model.File, model.Acoustics, asJson);

    private static void Print(ModelFile file, AcousticModel? acoustics, bool asJson)
    {
        if (asJson)
        {
            Terminal.Json(json => Write(json, file, acoustics));
            return;
        }

        Terminal.Line($"{file.Name}: {file.Length:N0} bytes");
        if (acoustics is not null)
        {
            Describe(acoustics.Features, acoustics.Phones, acoustics.Mixtures);
        }

        Terminal.Line($"  sections  {string.Join(", ", file.Contents.Select(one => $"{one.Tag} {one.Length:N0}"))}");
    }

    private static void Describe(FeatureOptions features, PhoneSet phones, MixtureTable mixtures)
    {
        string contexts = phones.Contexts == 1 ? "no contexts"
            : phones.CrossWord ? "cross-word contexts"
            : "word-internal contexts";
        string names = string.Join(' ', phones.Names.Take(PhonesShown));
        string more = phones.Names.Length > PhonesShown ? " ..." : "";
        Terminal.Line(
            $"  features  {features.Dimensions} every {features.FrameSeconds * 1000:0.#} ms, from {features.Filters} " +
            $"filters over {features.LowHz:N0}-{features.HighHz:N0} Hz of {features.SampleRate:N0} Hz audio");
        Terminal.Line($"  phones    {phones.Names.Length:N0}: {names}{more}");
        Terminal.Line(
            $"  units     {phones.UnitCount:N0} HMMs, with {contexts}, over {mixtures.StateCount:N0} tied states");
        Terminal.Line($"  mixtures  {mixtures.Streams.Length * mixtures.GaussianCount:N0} Gaussians in " +
            $"{mixtures.Codebooks.Length:N0} codebooks and {mixtures.Streams.Length} streams");
    }

    private static void Write(Utf8JsonWriter json, ModelFile file, AcousticModel? acoustics)
    {
        json.WriteString("file", file.Name);
        json.WriteNumber("bytes", file.Length);
        if (acoustics is { Features: var features, Phones: var phones, Mixtures: var mixtures })
        {
            json.WriteNumber("sample_rate", features.SampleRate);
            json.WriteNumber("dimensions", features.Dimensions);
            json.WriteNumber("phones", phones.Names.Length);
            json.WriteNumber("states", mixtures.StateCount);
            json.WriteNumber("gaussians", mixtures.Streams.Length * mixtures.GaussianCount);
        }

        json.WriteStartObject("sections");
        foreach ((string tag, int length) in file.Contents)
        {
            json.WriteNumber(tag, length);
        }

        json.WriteEndObject();
    }
}
