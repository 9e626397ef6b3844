using Hark.Devices.Pins;
using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;

namespace Hark.Host.Configuration;

/// <summary>
/// A map of the configuration with a fixed set of keys, in any letter case. Any other key is an error.
/// </summary>
internal sealed class Section
{
    private const decimal MaxSeconds = 3600;

    private readonly Dictionary<string, YamlNode> _values = new(StringComparer.OrdinalIgnoreCase);

    public Section(YamlNode node, string what, params string[] keys)
    {
        Place = node.Place;
        foreach ((YamlScalar key, YamlNode value) in node.AsMap(what).Entries.Values)
        {
            if (!keys.Contains(key.Text, StringComparer.OrdinalIgnoreCase))
            {
                throw key.Place.Error($"unknown key \"{key.Text}\". The keys of {what} are {string.Join(", ", keys)}.");
            }

            if (!_values.TryAdd(key.Text, value))
            {
                throw key.Place.Error($"the key \"{key.Text}\" is given twice.");
            }
        }
    }

    public Place Place { get; }

    /// <summary>The folder of the configuration file, to which its paths are relative.</summary>
    public string Folder => Path.GetDirectoryName(Path.GetFullPath(Place.File!))!;

    /// <summary>Null when the key is absent or has no value, as for all the readers below.</summary>
    public YamlNode? this[string key] => _values.GetValueOrDefault(key) is { IsNull: false } value ? value : null;

    public static string TextOf(YamlNode node, string what) => node.AsScalar(what).Text.Contains('\0')
        ? throw node.Place.Error($"{what} holds a zero character.")
        : node.AsScalar(what).Text;

    public string? Text(string key) => this[key] is { } value ? TextOf(value, $"\"{key}\"") : null;

    public bool Is(string key, string word) => string.Equals(Text(key), word, StringComparison.OrdinalIgnoreCase);

    public bool? Flag(string key) => this[key]?.AsBool($"\"{key}\"");

    public string? File(string key) => Text(key) is not { } path ? null
        : Path.GetFullPath(path, Folder) is var full && Path.Exists(full) ? full
        : throw Error(key, $"there is no file {full}, or this user may not see it.");

    public decimal? Number(string key, decimal min, decimal max) => this[key]?.AsNumber($"\"{key}\"") switch
    {
        { } number when number < min || number > max => throw Error(key, $"\"{key}\" must be from {min} to {max}."),
        var number => number,
    };

    /// <summary>Reads "500ms", "2s" or "2".</summary>
    public TimeSpan? Duration(string key)
    {
        if (Text(key) is not { } text)
        {
            return null;
        }

        (string digits, int perSecond) = text is [.. var count, 'm', 's'] ? (count, 1000) : (text.TrimEnd('s'), 1);
        return SlotText.TryParseNumber(digits.Trim(), out decimal number) && number / perSecond is > 0 and <= MaxSeconds
            ? TimeSpan.FromSeconds((double)number / perSecond)
            : throw Error(key, $"\"{key}\" must be a time such as 2s or 500ms, up to {MaxSeconds}s.");
    }

    public int? Pin(string key, string otherwise = "") => Text(key) is not { } text ? null
        : Board.TryParsePin(text, out int pin) ? pin
        : throw Error(key, $"\"{key}\" must be a GPIO number such as 17{otherwise}, not \"{text}\".");

    public HarkException Error(string key, string cause) => (this[key]?.Place ?? Place).Error(cause);
}
