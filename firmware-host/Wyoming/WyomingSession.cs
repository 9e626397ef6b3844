using System.Text.Json;
using Hark.Host.Loading;
using Hark.Host.Monitoring;
using Hark.IO.Audio;

namespace Hark.Host.Wyoming;

/// <summary>Answers one client: says what Hark is, and hands events and audio to its services.</summary>
internal sealed class WyomingSession : IDisposable
{
    private readonly WyomingStream _stream;
    private readonly Func<Speech> _speech;
    private readonly IWyomingService[] _services;
    private IWyomingService _hearer;
    private AudioConverter? _audio;

    public WyomingSession(WyomingStream stream, Func<Speech> speech, Counters counters)
    {
        (_stream, _speech) = (stream, speech);
        _services =
        [
            new SpeechToText(stream, speech, counters), new IntentRecognition(stream, speech),
            new WakeWordDetection(stream, speech),
        ];

        // A client may leave out "transcribe".
        _hearer = _services[0];
    }

    public async Task AnswerAsync(WyomingEvent request, CancellationToken cancel)
    {
        _hearer = Array.Find(_services, service => service.AudioRequest == request.Type) ?? _hearer;
        if (request.Type is "audio-start" or "audio-chunk")
        {
            Begin(request);
        }

        Action<ReadOnlySpan<byte>> take = request.Type == "audio-chunk" ? _audio!.Add : _ => { };
        await _stream.ReadBytesAsync(request.PayloadBytes, take, cancel);
        switch (request.Type)
        {
            case "describe":
                await _stream.WriteAsync("info", Describe, cancel);
                break;
            case "ping":
                await _stream.WriteAsync("pong", json => json.WriteString("text", request.Text("text")), cancel);
                break;
            case "audio-start" or "audio-chunk":
                await _hearer.AnswerAsync(request, cancel);
                break;
            case "audio-stop":
                _audio?.Flush();
                _audio = null;
                await _hearer.AnswerAsync(request, cancel);
                break;
            default:
                foreach (IWyomingService service in _services)
                {
                    await service.AnswerAsync(request, cancel);
                }

                break;
        }
    }

    public void Dispose() => Array.ForEach(_services, service => service.Dispose());

    private static void WriteIdentity(Utf8JsonWriter json, string name, string? description = null)
    {
        json.WriteString("name", name);
        json.WriteString("description", description ?? "Hark: offline voice commands");
        json.WriteString("version", typeof(WyomingSession).Assembly.GetName().Version!.ToString(3));
        json.WriteBoolean("installed", true);
        json.WriteStartObject("attribution");
        json.WriteString("name", "The Hark authors");
        json.WriteString("url", "");
        json.WriteEndObject();
    }

    private void Begin(WyomingEvent request)
    {
        PcmFormat known = _audio?.Format ?? new PcmFormat(16000);
        PcmFormat format = new PcmFormat(
            request.Number("rate") ?? known.SampleRate,
            request.Number("channels") ?? known.Channels,
            request.Number("width") ?? known.SampleBytes).Checked(null);
        if (_audio is null || request.Type == "audio-start" || (format != known && _audio.IsEmpty))
        {
            _audio = new AudioConverter(format, samples => _hearer.Hear(samples));
        }
        else if (format != known)
        {
            throw new HarkException(null, "the audio format changed within an utterance.");
        }
    }

    private void Describe(Utf8JsonWriter json)
    {
        foreach (IWyomingService service in _services.Where(service => service.Models.Count > 0))
        {
            json.WriteStartArray(service.Kind);
            json.WriteStartObject();
            WriteIdentity(json, "hark");
            json.WriteStartArray("models");
            foreach (string model in service.Models)
            {
                json.WriteStartObject();

                // Home Assistant lists a wake word by its description.
                string? phrase = service is WakeWordDetection ? model : null;
                WriteIdentity(json, model, phrase);
                if (phrase is not null)
                {
                    json.WriteString("phrase", phrase);
                }

                json.WriteStartArray("languages");
                json.WriteStringValue(_speech().Language);
                json.WriteEndArray();
                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteEndObject();
            json.WriteEndArray();
        }
    }
}
