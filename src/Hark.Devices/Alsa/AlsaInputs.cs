using System.Globalization;
using static Hark.Devices.Alsa.Asound;

namespace Hark.Devices.Alsa;

/// <summary>Finds ALSA's inputs, and names for them that outlast a change of card numbers.</summary>
internal static class AlsaInputs
{
    public static unsafe List<(string Name, string Description)> List()
    {
        Load();
        var inputs = new List<(string, string)>();
        if (snd_device_name_hint(-1, "pcm", out nint* hints) < 0)
        {
            return inputs;
        }

        for (nint* hint = hints; *hint != 0; hint++)
        {
            if (snd_device_name_get_hint(*hint, "IOID") is not "Output" &&
                snd_device_name_get_hint(*hint, "NAME") is { } name && !IsOnlyAFilter(name))
            {
                inputs.Add((name, snd_device_name_get_hint(*hint, "DESC")?.ReplaceLineEndings("; ") ?? ""));
            }
        }

        _ = snd_device_name_free_hint(hints);
        return inputs;
    }

    /// <summary>
    /// Turns "hw:1,0" into "hw:Headset,0". A card that is plugged in again may get another number, but keeps its id.
    /// </summary>
    public static string WithCardId(string name, string cardsFolder = "/proc/asound")
    {
        int key = name.IndexOf("CARD=", StringComparison.Ordinal);
        int start = key >= 0 ? key + "CARD=".Length : name.IndexOf(':') + 1;
        int end = name.IndexOf(',', start) is >= 0 and var comma ? comma : name.Length;
        if (start == 0 || !uint.TryParse(name[start..end], CultureInfo.InvariantCulture, out uint card))
        {
            return name;
        }

        try
        {
            return name[..start] + File.ReadAllText($"{cardsFolder}/card{card}/id").Trim() + name[end..];
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return name;
        }
    }

    /// <summary>For a "hw" device, which converts nothing, the advice to use its twin that does. Else null.</summary>
    public static string? PlugHint(string name) =>
        name.StartsWith("hw:", StringComparison.Ordinal) ? $"Try plug{name}, which converts formats." : null;

    private static bool IsOnlyAFilter(string name) =>
        name is "null" or "lavrate" or "samplerate" or "speexrate" or "speex" or "upmix" or "vdownmix";
}
