using System.Globalization;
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

    // From here up, a number without a unit could as well be meant as milliseconds.
    private const decimal DoubtfulSeconds = 20;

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

    /// <summary>Splits "host:80" or "[::1]:80". Any other text is all host.</summary>
    public static (string Host, int? Port) SplitPort(string text) =>
        text.LastIndexOf(':') is > 0 and var colon && (text.IndexOf(':') == colon || text[colon - 1] == ']') &&
        ushort.TryParse(text[(colon + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out ushort port)
            ? (text[..colon].Trim('[', ']'), port)
            : (text, null);

    public string? Text(string key) => this[key] is { } value ? TextOf(value, $"\"{key}\"") : null;

    public bool Is(string key, string word) => string.Equals(Text(key), word, StringComparison.OrdinalIgnoreCase);

    public bool? Flag(string key) => this[key]?.AsBool($"\"{key}\"");

    public string? Topic(string key) => Text(key) is { } topic && (topic is "" || topic.AsSpan().ContainsAny('+', '#'))
        ? throw Error(key, "a topic cannot be empty, or hold the wildcards + and #.")
        : Text(key);

    public string? File(string key) => Text(key) is not { } path ? null
        : Path.GetFullPath(path, Folder) is var full && Path.Exists(full) ? full
        : throw Error(key, $"there is no file {full}, or this user may not see it.");

    public decimal? Number(string key, decimal min, decimal max) => this[key]?.AsNumber($"\"{key}\"") switch
    {
        { } number when number < min || number > max => throw Error(key, $"\"{key}\" must be from {min} to {max}."),
        var number => number,
    };

    public int? Whole(string key, int min, int max) => Number(key, min, max) is not { } number ? null
        : decimal.IsInteger(number) ? (int)number
        : throw Error(key, $"\"{key}\" must be a whole number.");

    /// <summary>Reads "500ms", "2s" or "2".</summary>
    public TimeSpan? Duration(string key, List<Warning> warnings)
    {
        if (Text(key) is not { } text)
        {
            return null;
        }

        (string digits, int perSecond) = text is [.. var count, 'm', 's'] ? (count, 1000) : (text.TrimEnd('s'), 1);
        if (!SlotText.TryParseNumber(digits.Trim(), out decimal number) || number / perSecond is <= 0 or > MaxSeconds)
        {
            throw Error(key, $"\"{key}\" must be a time such as 2s or 500ms, up to {MaxSeconds}s.");
        }

        if (digits == text && number >= DoubtfulSeconds)
        {
            warnings.Add(new(
                this[key]!.Place, $"\"{key}: {text}\" means {text} seconds. Write {text}s if so, or else {text}ms."));
        }

        return TimeSpan.FromSeconds((double)number / perSecond);
    }

    public int? Pin(string key, string otherwise = "") => Text(key) is not { } text ? null
        : Board.TryParsePin(text, out int pin) ? pin
        : throw Error(key, $"\"{key}\" must be a GPIO number such as 17{otherwise}, not \"{text}\".");

    public HarkException Error(string key, string cause) => (this[key]?.Place ?? Place).Error(cause);
}
