using System.CommandLine;
using Hark.Training.Corpora;
using Hark.Training.Neural;

namespace Hark.Cli;

/// <summary>
/// The recordings from which the speech network and the confidence are learned. Settings must be chosen, and confidence
/// fitted, on what the network has never heard, so some speakers and rooms, and every tenth noise, are held out.
/// </summary>
internal static class TrainingInputs
{
    private static readonly Argument<string[]> Speech = new("MANIFEST")
    {
        Description = "Transcribed speech, a manifest for each corpus.",
        Arity = ArgumentArity.OneOrMore,
    };

    private static readonly Option<string[]> Noise = new("--noise")
    {
        Description = "A manifest of recordings with no speech. Repeat it for more.",
        HelpName = "MANIFEST",
        Required = true,
    };

    private static readonly Option<string?> Rooms = new("--rooms")
    {
        Description = "A manifest of rooms' impulse responses. Without it, all rooms are made up.",
        HelpName = "MANIFEST",
    };

    private static readonly Option<string?> HeldOutSpeakers = new("--held-out")
    {
        Description = "Hold out the speakers whose names end in one of these characters. [default: 05]",
        HelpName = "ENDINGS",
    };

    private static readonly Option<string?> HeldOutRooms = new("--held-out-rooms")
    {
        Description = "Hold out the rooms whose file names contain this.",
        HelpName = "TEXT",
    };

    private static readonly Option<int?> SeedOption = Options.Number(
        "--seed", "Seeds every random choice. [default: 1]", 0, 1_000_000_000);

    public static void AddTo(Command command)
    {
        command.Add(Speech);
        Array.ForEach<Option>([Noise, Rooms, HeldOutSpeakers, HeldOutRooms, SeedOption], command.Add);
    }

    public static int Seed(ParseResult parsed) => parsed.GetValue(SeedOption) ?? 1;

    public static SceneManifests Read(ParseResult parsed) => new(
        Array.ConvertAll(parsed.GetRequiredValue(Speech), path => Manifest.Read(path).ToArray()),
        [.. parsed.GetRequiredValue(Noise).SelectMany(path => Manifest.Read(path))],
        parsed.GetValue(Rooms) is { } rooms ? [.. Manifest.Read(rooms)] : []);

    /// <summary>The recordings that are held out, or the others.</summary>
    public static SceneManifests Split(ParseResult parsed, SceneManifests all, bool heldOut)
    {
        (string endings, string? room) = (parsed.GetValue(HeldOutSpeakers) ?? "05", parsed.GetValue(HeldOutRooms));
        bool SpeakerIsHeldOut(ManifestRow row) => row.Speaker is [.., char last] && endings.Contains(last);
        bool RoomIsHeldOut(ManifestRow row) => room is not null && Path.GetFileName(row.Audio).Contains(room);
        return new(
            Array.ConvertAll(all.Speech, rows => Array.FindAll(rows, row => SpeakerIsHeldOut(row) == heldOut)),
            [.. all.Noise.Where((_, i) => (i % 10 == 9) == heldOut)],
            Array.FindAll(all.Rooms, row => RoomIsHeldOut(row) == heldOut));
    }
}
