using System.Text.Json;
using Hark.Phonetics.Files;

namespace Hark.Training.Evaluation;

/// <summary>
/// Results that <c>hark recognize --json</c> printed, or another recognizer in the same form. A file with no result
/// counts as rejected; of several, the first accepted one counts.
/// </summary>
internal sealed class SavedResults
{
    private static readonly RecognitionResult Absent = new() { Reason = RejectionReason.NoSpeech };

    private readonly Dictionary<string, RecognitionResult> _byPath = [];
    private readonly ILookup<string, string> _pathsByName;
    private readonly string _name;

    public SavedResults(string text, string name)
    {
        _name = name;
        foreach ((string line, int number) in TextFile.Lines(text))
        {
            (string file, RecognitionResult result) = Parse(line, number);
            if (_byPath.GetValueOrDefault(file) is not { Accepted: true })
            {
                _byPath[file] = result;
            }
        }

        _pathsByName = _byPath.Keys.ToLookup(path => Path.GetFileName(path));
    }

    /// <summary>How many recordings were asked for and had no result.</summary>
    public int Missing { get; private set; }

    /// <summary>The results may come from another machine, so the path that ends most like this one is taken.</summary>
    public RecognitionResult Of(string audio)
    {
        string[] folders = Path.GetFullPath(audio).Replace('\\', '/').Split('/');
        IGrouping<int, string>? closest = _pathsByName[folders[^1]]
            .GroupBy(path => SharedEnd(path.Split('/'), folders))
            .MaxBy(group => group.Key);
        Missing += closest is null ? 1 : 0;
        return closest?.ToArray() switch
        {
            null => Absent,
            [var path] => _byPath[path],
            var paths =>
                throw new HarkException(_name, $"both {paths[0]} and {paths[1]} could be the result for {audio}."),
        };
    }

    private static int SharedEnd(string[] a, string[] b) =>
        a.Reverse().Zip(b.Reverse()).TakeWhile(pair => pair.First == pair.Second).Count();

    private (string File, RecognitionResult Result) Parse(string line, int number)
    {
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
            return ((json.GetProperty("file").GetString() ?? "").Replace('\\', '/'), result);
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
