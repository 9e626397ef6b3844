using System.Text.Json;
using Hark.Grammars.Syntax;
using Hark.Host.Loading;
using Hark.Host.Monitoring;
using Hark.IO.Audio;

namespace Hark.Host.Wyoming;

/// <summary>Answers one client: what Hark is, speech to text, and text to intent.</summary>
internal sealed class WyomingSession(WyomingStream stream, Func<Speech> speech, Counters counters) : IDisposable
{
    private Clip? _clip;

    public async Task AnswerAsync(WyomingEvent request, CancellationToken cancel)
    {
        if (request.Type is "audio-start" or "audio-chunk")
        {
            Begin(request);
        }

        Action<ReadOnlySpan<byte>> take = request.Type == "audio-chunk" ? _clip!.Add : _ => { };
        await stream.ReadBytesAsync(request.PayloadBytes, take, cancel);
        switch (request.Type)
        {
            case "describe":
                await stream.WriteAsync("info", Describe, cancel);
                break;
            case "ping":
                await stream.WriteAsync("pong", json => json.WriteString("text", request.Text("text")), cancel);
                break;
            case "audio-stop":
                await TranscribeAsync(cancel);
                break;

            // Home Assistant sends its conversation agents a transcript; other clients send "recognize".
            case "recognize" or "transcript":
                GrammarMatch? match = speech().Grammar.Match(request.Text("text") ?? "");
                await (match?.Intent is null
                    ? stream.WriteAsync("not-recognized", _ => { }, cancel)
                    : stream.WriteAsync("intent", json => WriteIntent(json, match), cancel));
                break;
        }
    }

    public void Dispose()
    {
        _clip?.Dispose();
        _clip = null;
    }

    private static void WriteIntent(Utf8JsonWriter json, GrammarMatch match)
    {
        json.WriteString("name", match.Intent);
        json.WriteStartArray("entities");
        foreach ((string name, object value) in match.Slots)
        {
            json.WriteStartObject();
            json.WriteString("name", name);
            SlotText.Write(json, "value", value);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteIdentity(Utf8JsonWriter json)
    {
        json.WriteString("name", "hark");
        json.WriteString("description", "Hark: offline voice commands");
        json.WriteString("version", typeof(WyomingSession).Assembly.GetName().Version!.ToString(3));
        json.WriteBoolean("installed", true);
        json.WriteStartObject("attribution");
        json.WriteString("name", "The Hark authors");
        json.WriteString("url", "");
        json.WriteEndObject();
    }

    private void Begin(WyomingEvent request)
    {
        PcmFormat known = _clip?.Format ?? new PcmFormat(16000);
        PcmFormat format = new PcmFormat(
            request.Number("rate") ?? known.SampleRate,
            request.Number("channels") ?? known.Channels,
            request.Number("width") ?? known.SampleBytes).Checked(null);
        if (_clip is null || request.Type == "audio-start" || (format != known && _clip.IsEmpty))
        {
            Dispose();
            _clip = new Clip(format);
        }
        else if (format != known)
        {
            throw new HarkException(null, "the audio format changed within an utterance.");
        }
    }

    private async Task TranscribeAsync(CancellationToken cancel)
    {
        Speech current = speech();
        string text = _clip is { IsTooLong: false } ? await current.TranscribeAsync(_clip.PlayInto, cancel) : "";
        Dispose();
        counters.Transcripts.Raise();
        await stream.WriteAsync("transcript", Write, cancel);

        void Write(Utf8JsonWriter json)
        {
            json.WriteString("text", text);
            json.WriteString("language", current.Language);
        }
    }

    private void Describe(Utf8JsonWriter json)
    {
        Speech current = speech();
        foreach (string service in current.Grammar.Intents.Count > 0 ? (string[])["asr", "intent"] : ["asr"])
        {
            json.WriteStartArray(service);
            json.WriteStartObject();
            WriteIdentity(json);
            json.WriteStartArray("models");
            json.WriteStartObject();
            WriteIdentity(json);
            json.WriteStartArray("languages");
            json.WriteStringValue(current.Language);
            json.WriteEndArray();
            json.WriteEndObject();
            json.WriteEndArray();
            json.WriteEndObject();
            json.WriteEndArray();
        }
    }
}
