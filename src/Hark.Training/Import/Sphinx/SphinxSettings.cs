using System.Globalization;
using System.Text;
using Hark.IO.Text;

namespace Hark.Training.Import.Sphinx;

/// <summary>The settings in <c>feat.params</c>. Each is taken once, so that those left over can be refused.</summary>
internal sealed class SphinxSettings
{
    private const int MaxBytes = 1 << 20;

    private readonly Dictionary<string, (string Value, int Line)> _settings = [];

    /// <summary>The oldest models have no such file, and so have Sphinx's defaults.</summary>
    public SphinxSettings(string path)
    {
        Path = path;

        // Settings are ASCII, so the code page of a comment does not matter.
        string file = File.Exists(path) ? TextFile.Read(path, Encoding.Latin1, MaxBytes).ToLowerInvariant() : "";
        foreach ((string text, int line) in TextFile.Lines(file))
        {
            foreach (string[] pair in text.Split('#')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                .Chunk(2))
            {
                _settings[pair[0]] = pair is [['-', ..], var value]
                    ? (value.Trim('"'), line)
                    : throw new HarkException(path, "expected a setting such as \"-nfilt 25\".", line);
            }
        }
    }

    public string Path { get; }

    /// <summary>Null for a setting that is not given.</summary>
    public T? Take<T>(string name, Func<string, T?> parse, string expected) =>
        !_settings.Remove(name, out (string Value, int Line) given) ? default
        : parse(given.Value)
            ?? throw new HarkException(
                Path, $"\"{name} {given.Value}\" is not supported; Hark reads {expected}.", given.Line);

    public float Number(string name, float fallback) => Take(name, ParseNumber, "a number") ?? fallback;

    public float[] Numbers(string name) => Take(
        name,
        text => Array.ConvertAll(text.Split(',', StringSplitOptions.RemoveEmptyEntries), ParseNumber) is var all
            && !all.Contains(null) ? Array.ConvertAll(all, number => number!.Value) : null,
        "numbers with commas between them") ?? [];

    /// <summary>The first of the values is the default.</summary>
    public string Choice(string name, params string[] values) =>
        Take(name, value => values.Contains(value) ? value : null, string.Join(" or ", values)) ?? values[0];

    public bool Flag(string name, bool fallback) => Take<bool?>(
        name, value =>
            value switch { "yes" or "true" or "1" => true, "no" or "false" or "0" => false, _ => null }, "yes or no")
        ?? fallback;

    public void RefuseTheRest(Func<string, bool> isHarmless)
    {
        if (_settings.FirstOrDefault(setting => !isHarmless(setting.Key)) is { Key: { } unknown, Value.Line: int line })
        {
            throw new HarkException(Path, $"the setting \"{unknown}\" is not supported.", line);
        }
    }

    private static float? ParseNumber(string text) =>
        float.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out float value) && float.IsFinite(value)
            ? value
            : null;
}
