using System.Text.Json;
using Hark.IO.Text;

namespace Hark.Tools.Profiling;

/// <summary>
/// The outcome of one run. Everything in it goes by its name in JSON, so that any two runs can be compared.
/// </summary>
internal sealed class Profile
{
    // A run takes about a thousand characters.
    private const int MaxBytes = 1 << 20, MaxLength = 20_000;

    /// <summary>What heads its column.</summary>
    public string Name { get; init; } = "this run";

    public OrderedDictionary<string, string> Facts { get; } = [];

    public OrderedDictionary<string, double> Figures { get; } = [];

    /// <summary>Seconds in each stage.</summary>
    public OrderedDictionary<string, double> Stages { get; } = [];

    public static Profile Read(string path) => Parse(TextFile.Read(path, maxBytes: MaxBytes), path);

    /// <summary>Reads what <see cref="Write"/> wrote.</summary>
    public static Profile Parse(string text, string path)
    {
        try
        {
            var profile = new Profile { Name = path };
            JsonElement json = JsonElement.Parse(text);
            foreach (JsonProperty member in json.EnumerateObject())
            {
                if (member.Value.ValueKind == JsonValueKind.String)
                {
                    profile.Facts[member.Name] = member.Value.GetString()!;
                }
                else if (member.Value.ValueKind == JsonValueKind.Number)
                {
                    profile.Figures[member.Name] = member.Value.GetDouble();
                }
            }

            foreach (JsonProperty stage in json.GetProperty("stages").EnumerateObject())
            {
                profile.Stages[stage.Name] = stage.Value.GetDouble();
            }

            return text.Length <= MaxLength && profile.Figures["audio_s"] >= 0
                && profile.Figures.Values.Concat(profile.Stages.Values).All(double.IsFinite)
                ? profile
                : throw new FormatException();
        }
        catch (Exception e)
            when (e is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw new HarkException(path, "this is not one run as `hark profile --json` prints it.");
        }
    }

    /// <summary>A stage's milliseconds for each second of audio.</summary>
    public double PerAudioSecond(double stageSeconds) =>
        Figures["audio_s"] > 0 ? 1000 * stageSeconds / Figures["audio_s"] : 0;

    /// <summary>Writes the members of a JSON object.</summary>
    public void Write(Utf8JsonWriter json)
    {
        WriteNumbers(json, Figures);
        foreach ((string name, string fact) in Facts)
        {
            json.WriteString(name, fact);
        }

        json.WriteStartObject("stages");
        WriteNumbers(json, Stages);
        json.WriteEndObject();
    }

    private static void WriteNumbers(Utf8JsonWriter json, OrderedDictionary<string, double> numbers)
    {
        foreach ((string name, double value) in numbers)
        {
            json.WriteNumber(name, (decimal)Math.Round(Math.Clamp(value, -1e18, 1e18), 7));
        }
    }
}
