using System.CommandLine;
using Hark.Training.Corpora;

namespace Hark.Cli;

/// <summary>
/// The recordings from which the speech network and the confidence are learned. Confidence must be fitted on what the
/// network has never heard, so speakers whose names end in 0 or 5, and every tenth noise, are held out for it.
/// </summary>
internal static class TrainingInputs
{
    public static Argument<string[]> Speech { get; } = new("MANIFEST")
    {
        Description = "Transcribed speech, the most varied corpus first.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static Option<string> Noise { get; } = new("--noise")
    {
        Description = "A manifest of recordings with no speech.",
        HelpName = "MANIFEST",
        Required = true,
    };

    public static Option<int?> Seed { get; } = Options.Number(
        "--seed", "Seeds every random choice. [default: 1]", 0, 1_000_000_000);

    public static ManifestRow[][] ReadSpeech(ParseResult parsed, bool heldOut) => Array.ConvertAll(
        parsed.GetRequiredValue(Speech),
        path => Manifest.Read(path).Where(row => row.Speaker is [.., '0' or '5'] == heldOut).ToArray());

    public static ManifestRow[] ReadNoise(ParseResult parsed, bool heldOut) =>
        [.. Manifest.Read(parsed.GetRequiredValue(Noise)).Where((_, i) => (i % 10 == 9) == heldOut)];
}
