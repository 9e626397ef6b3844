using System.Text.Json;

namespace Hark.Host.Wyoming;

/// <summary>
/// One message, whose data may stand in its header, after it, or both. The payload is still to be read.
/// </summary>
internal sealed record WyomingEvent(string Type, JsonElement HeaderData, JsonElement Data, int PayloadBytes)
{
    public string? Text(string key) =>
        Checked(() => Find(key) is { ValueKind: JsonValueKind.String } text ? text.GetString() : null);

    /// <summary>The strings in a list; none if it is absent.</summary>
    public string[] Texts(string key) => Checked<string[]>(() => Find(key) is { ValueKind: JsonValueKind.Array } list
        ? [.. list.EnumerateArray().Select(item => item.GetString()).OfType<string>()]
        : []);

    public int? Number(string key) =>
        Checked<int?>(() => Find(key) is { ValueKind: JsonValueKind.Number } number ? number.GetInt32() : null);

    /// <summary>A text in the object "context".</summary>
    public string? ContextText(string key) => (this with { HeaderData = default, Data = Find("context") }).Text(key);

    /// <summary>Writes the context into an answer, as it came.</summary>
    public void PassBackContext(Utf8JsonWriter json)
    {
        if (Checked(() => Find("context") is { ValueKind: JsonValueKind.Object } context ? context.GetRawText() : null)
            is { } text)
        {
            json.WritePropertyName("context");
            json.WriteRawValue(text);
        }
    }

    // System.Text.Json finds broken UTF-8 only when a value is asked for.
    private static T Checked<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is InvalidOperationException or FormatException)
        {
            throw new HarkException(null, "the event's data holds broken text, or a number that is not whole.");
        }
    }

    private JsonElement Find(string key) =>
        Data.ValueKind == JsonValueKind.Object && Data.TryGetProperty(key, out JsonElement value) ? value
        : HeaderData.ValueKind == JsonValueKind.Object && HeaderData.TryGetProperty(key, out value) ? value
        : default;
}
