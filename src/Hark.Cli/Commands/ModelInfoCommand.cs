using System.CommandLine;
using Hark.Core.Acoustics;
using Hark.Core.Features;

namespace Hark.Cli.Commands;

internal static class ModelInfoCommand
{
    private static readonly Argument<string?> File = new("FILE")
    {
        Description = "A .hark model. [default: the built-in one]",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static Command Create()
    {
        var command = new Command("info", "Describe a model.\nExample: hark model info kiosk.hark")
        {
            File, Options.Model, Options.Json,
        };
        command.SetAction(parsed =>
        {
            Print(
                Model.Open(parsed.GetValue(File) ?? parsed.GetValue(Options.Model), null, null),
                parsed.GetValue(Options.Json));
            return ExitCode.Done;
        });
        return command;
    }

    public static void Print(Model model, bool json)
    {
        (FeatureOptions features, PhoneSet phones, MixtureTable mixtures) =
            (model.Acoustics.Features, model.Acoustics.Phones, model.Acoustics.Mixtures);
        if (json)
        {
            Terminal.Json(line =>
            {
                line.WriteString("file", model.File.Name);
                line.WriteNumber("bytes", model.File.Length);
                line.WriteNumber("sample_rate", features.SampleRate);
                line.WriteNumber("dimensions", features.Dimensions);
                line.WriteNumber("phones", phones.Names.Length);
                line.WriteNumber("states", mixtures.StateCount);
                line.WriteNumber("gaussians", mixtures.Streams.Length * mixtures.GaussianCount);
                line.WriteStartObject("sections");
                foreach ((string tag, int length) in model.File.Contents)
                {
                    line.WriteNumber(tag, length);
                }

                line.WriteEndObject();
            });
            return;
        }

        string contexts = phones.Contexts == 1
            ? "no contexts"
            : phones.CrossWord ? "cross-word contexts" : "word-internal contexts";
        Terminal.Line($"{model.File.Name}: {model.File.Length:N0} bytes");
        Terminal.Line(
            $"  features  {features.Dimensions} every {features.FrameSeconds * 1000:0.#} ms, from {features.Filters} " +
            $"filters over {features.LowHz:N0}-{features.HighHz:N0} Hz of {features.SampleRate:N0} Hz audio");
        Terminal.Line(
            $"  phones    {phones.Names.Length:N0}: "
            + $"{string.Join(' ', phones.Names.Take(100))}{(phones.Names.Length > 100 ? " ..." : "")}");
        Terminal.Line(
            $"  units     {phones.UnitCount:N0} HMMs, with {contexts}, over {mixtures.StateCount:N0} tied states");
        Terminal.Line($"  mixtures  {mixtures.Streams.Length * mixtures.GaussianCount:N0} Gaussians in " +
            $"{mixtures.Codebooks.Length:N0} codebooks and {mixtures.Streams.Length} streams");
        Terminal.Line(
            "  sections  "
            + $"{string.Join(", ", model.File.Contents.Select(section => $"{section.Tag} {section.Length:N0}"))}");
    }
}
