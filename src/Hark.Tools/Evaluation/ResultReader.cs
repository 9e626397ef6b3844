using System.Text;
using System.Text.Json;

namespace Hark.Tools.Evaluation;

/// <summary>Reads results in JSON: one a line, or as other tools reformat them, indented or in an array.</summary>
internal static class ResultReader
{
    private const int MaxResultBytes = 1 << 20;

    private static readonly JsonReaderOptions Lenient = new()
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <summary>Hands each result to <paramref name="take"/>, with the name of its recording.</summary>
    public static void Read(string text, string name, Action<string, RecognitionResult> take)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        var reader = new Utf8JsonReader(bytes, Lenient);
        int start = 0;
        try
        {
            while (reader.Read())
            {
                start = (int)reader.TokenStartIndex;
                if (reader is { CurrentDepth: 0, TokenType: JsonTokenType.StartArray or JsonTokenType.EndArray })
                {
                    continue;
                }

                reader.Skip();
                JsonElement json = reader.BytesConsumed - start <= MaxResultBytes
                    ? JsonElement.Parse(
                        bytes.AsSpan(start..(int)reader.BytesConsumed),
                        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip })
                    : throw new HarkException(name, $"the result passes the limit of {MaxResultBytes} bytes.", Line());
                take(json.GetProperty("file").GetString() ?? "", Parse(json));
            }
        }
        catch (Exception e)
            when (e is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw new HarkException(
                name,
                "this is not a result as `hark recognize --json` prints it, with \"file\", \"accepted\" and \"text\".",
                e is JsonException { LineNumber: { } before } ? (int)before + 1 : Line());
        }

        int Line() => bytes.AsSpan(0, start).Count((byte)'\n') + 1;
    }

    private static RecognitionResult Parse(JsonElement json)
    {
        Alternative heard = ParseHeard(json);
        Alternative[] others = Optional(json, "alternatives") is { } list
            ? [.. list.EnumerateArray().Select(ParseHeard)]
            : [];
        return json.GetProperty("accepted").GetBoolean()
            ? new() { Text = heard.Text, Intent = heard.Intent, Slots = heard.Slots, Confidence = heard.Confidence }
            : new() { Reason = RejectionReason.NoMatch, Alternatives = others };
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
