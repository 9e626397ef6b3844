using System.Text.Json;
using Hark.Grammars.Formats.Hassil;
using Hark.Grammars.Syntax;
using Hark.Host.Loading;

namespace Hark.Host.Wyoming;

/// <summary>Answers text with an "intent", which lets Hark be Home Assistant's conversation agent.</summary>
internal sealed class IntentRecognition(WyomingStream stream, Func<Speech> speech) : IWyomingService
{
    public string Kind => "intent";

    public string? AudioRequest => null;

    public IReadOnlyList<string> Models => speech().Grammar.Intents.Count > 0 ? ["hark"] : [];

    // Home Assistant sends its conversation agents a transcript; other clients send "recognize".
    public Task AnswerAsync(WyomingEvent request, CancellationToken cancel) =>
        request.Type is "recognize" or "transcript" ? RecognizeAsync(request, speech(), cancel) : Task.CompletedTask;

    public void Dispose()
    {
    }

    /// <summary>The slots with the speaker's area, or null when the sentence needs that and nothing tells it.</summary>
    private static Dictionary<string, object>? SlotsOf(GrammarMatch match, WyomingEvent request, Home? home)
    {
        var slots = new Dictionary<string, object>(match.Slots);
        string? area = request.ContextText("area") ?? ((string[])["satellite_id", "device_id"])
            .Select(key => home?.Satellites.GetValueOrDefault(request.ContextText(key) ?? ""))
            .FirstOrDefault(name => name is not null);
        if (area is not null && match.Remarks.GetValueOrDefault(Remark.SpeakersArea) is [_, ..] slot)
        {
            slots[slot] = area;
        }

        // Without its area, "turn off the lights" would darken the whole house.
        return area is null && match.LacksArea ? null : slots;
    }

    private static void WriteIntent(Utf8JsonWriter json, GrammarMatch match, Dictionary<string, object> slots)
    {
        json.WriteString("name", match.Intent);
        json.WriteStartArray("entities");
        foreach ((string name, object value) in slots)
        {
            json.WriteStartObject();
            json.WriteString("name", name);
            SlotText.Write(json, "value", value);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        if (match.Remarks.TryGetValue(Remark.Response, out string? response))
        {
            json.WriteString("text", response);
        }
    }

    private Task RecognizeAsync(WyomingEvent request, Speech current, CancellationToken cancel)
    {
        GrammarMatch? match =
            current.Understands(request.Text("language")) ? current.Grammar.Match(request.Text("text") ?? "") : null;

        // Home Assistant runs its triggers before it asks an agent, and has no intent for them.
        match = match?.Intent is null or HassilReader.TriggerIntent ? null : match;
        Dictionary<string, object>? slots = match is null ? null : SlotsOf(match, request, current.Home);
        return stream.WriteAsync(slots is null ? "not-recognized" : "intent", json =>
        {
            if (slots is not null)
            {
                WriteIntent(json, match!, slots);
            }
            else if (LanguageTag.IsEnglish(current.Language))
            {
                json.WriteString("text", match is null ? "I don't know that command." : "I don't know where you are.");
            }

            request.PassBackContext(json);
        }, cancel);
    }
}
