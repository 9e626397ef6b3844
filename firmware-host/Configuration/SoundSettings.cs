using Hark.Devices.Playback;
using Hark.Grammars.Formats.Yaml;

namespace Hark.Host.Configuration;

/// <summary>What is under <c>sounds</c>. Each sound is a file's path, null for the built-in one, or empty.</summary>
/// <param name="Speaker">An ALSA output.</param>
/// <param name="Wake">After the wake phrase.</param>
/// <param name="Command">After a command.</param>
/// <param name="Rejection">After a rejection, or an action that failed.</param>
internal sealed record SoundSettings(string Speaker, string? Wake, string? Command, string? Rejection)
{
    private const string DefaultSpeaker = "default";

    /// <summary>Reads "sounds: true", or a map that changes some of what that gives.</summary>
    public static SoundSettings? Read(Section top)
    {
        if (top["sounds"] is not YamlMap map)
        {
            return !top.Is("sounds", "none") && top.Flag("sounds") is true
                ? new(DefaultSpeaker, null, null, null)
                : null;
        }

        var sounds = new Section(map, "\"sounds\"", "speaker", "wake", "command", "rejection");
        return new(sounds.Text("speaker") ?? DefaultSpeaker, File("wake"), File("command"), File("rejection"));

        string? File(string key) => sounds.Is(key, "none") ? "" : sounds.File(key);
    }

    public SoundScheme Load() => new(
        Load(Wake, SoundScheme.BuiltIn.Wake),
        Load(Command, SoundScheme.BuiltIn.Command),
        Load(Rejection, SoundScheme.BuiltIn.Rejection));

    private static Sound? Load(string? path, Sound? builtIn) => path switch
    {
        null => builtIn,
        "" => null,
        _ => Sound.Load(path),
    };
}
