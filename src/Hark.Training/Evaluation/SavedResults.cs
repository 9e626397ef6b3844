using System.Text.Json;
using Hark.Phonetics.Files;

namespace Hark.Training.Evaluation;

/// <summary>
/// Results that <c>hark recognize --json</c> printed, or another recognizer in the same form. A file with no result
/// counts as rejected; of several, the first accepted one counts.
/// </summary>
internal sealed class SavedResults
{
    private const int MaxLineLength = 1 << 20;

    private static readonly RecognitionResult Absent = new() { Reason = RejectionReason.NoSpeech };

    private readonly Dictionary<string, (string File, int Shared, RecognitionResult Result)> _ofRecording = [];
    private readonly string _name;

    /// <summary>Gives each result to the recording whose path ends most like its own, if there is only one.</summary>
    public SavedResults(string text, string name, IEnumerable<ManifestRow> rows)
    {
        _name = name;
        var recordings = new PathEndings(rows.Select(row => Path.GetFullPath(row.Audio)));
        var rivals = new Dictionary<string, string>();
        foreach ((string line, int number) in TextFile.Lines(text))
        {
            (string file, RecognitionResult result) = Parse(line, number);
            if (recordings.Closest(file) is not var (audio, shared))
            {
                continue;
            }

            (string? File, int Shared, RecognitionResult Result) known = _ofRecording.GetValueOrDefault(audio);
            if (shared > known.Shared || (file == known.File && !known.Result.Accepted))
            {
                _ofRecording[audio] = (file, shared, result);
            }

            if (shared > known.Shared)
            {
                rivals.Remove(audio);
            }
            else if (shared == known.Shared && file != known.File)
            {
                rivals[audio] = file;
            }
        }

        if (rivals.FirstOrDefault() is ({ } disputed, var rival))
        {
            throw new HarkException(
                name, $"both {_ofRecording[disputed].File} and {rival} could be the result for {disputed}.");
        }
    }

    /// <summary>How many recordings were asked for and had no result.</summary>
    public int Missing { get; private set; }

    public static SavedResults Read(string path, IEnumerable<ManifestRow> rows) => new(TextFile.Read(path), path, rows);

    public RecognitionResult Of(string audio)
    {
        RecognitionResult? result = _ofRecording.GetValueOrDefault(Path.GetFullPath(audio)).Result;
        Missing += result is null ? 1 : 0;
        return result ?? Absent;
    }

    private (string File, RecognitionResult Result) Parse(string line, int number)
    {
        if (line.Length > MaxLineLength)
        {
            throw new HarkException(_name, $"the line passes the limit of {MaxLineLength} characters.", number);
        }

        try
        {
            JsonElement json = JsonElement.Parse(line);
            Alternative heard = ParseHeard(json);
            Alternative[] others = Optional(json, "alternatives") is { } list
                ? [.. list.EnumerateArray().Select(ParseHeard)]
                : [];
            RecognitionResult result = json.GetProperty("accepted").GetBoolean()
                ? new() { Text = heard.Text, Intent = heard.Intent, Slots = heard.Slots, Confidence = heard.Confidence }
                : new() { Reason = RejectionReason.NoMatch, Alternatives = others };
            return (json.GetProperty("file").GetString() ?? "", result);
        }
        catch (Exception e)
            when (e is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw new HarkException(
                _name,
                "this is not a result as `hark recognize --json` prints it, with \"file\", \"accepted\" and \"text\".",
                number);
        }
    }

    private static Alternative ParseHeard(JsonElement json)
    {
        var slots = new Dictionary<string, object>();
        foreach (JsonProperty slot in Optional(json, "slots")?.EnumerateObject() ?? Enumerable.Empty<JsonProperty>())
        {
            slots[slot.Name] = slot.Value.ToString();
        }

        return new Alternative(
            Optional(json, "text")?.GetString() ?? "",
            Optional(json, "intent")?.GetString(),
            slots,
            Optional(json, "confidence")?.GetDouble() ?? 1);
    }

    private static JsonElement? Optional(JsonElement json, string name) =>
        json.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;
}
