using Hark.Host.Loading;
using Hark.Host.Monitoring;

namespace Hark.Host.Wyoming;

/// <summary>Answers audio with a "transcript".</summary>
internal sealed class SpeechToText(WyomingStream stream, Func<Speech> speech, Counters counters) : IWyomingService
{
    private WyomingEvent? _request;
    private Transcription? _utterance;

    public string Kind => "asr";

    public string AudioRequest => "transcribe";

    public IReadOnlyList<string> Models => ["hark"];

    private string? Language => _request?.Text("language");

    public void Hear(ReadOnlySpan<short> samples) =>
        (_utterance ??= speech().Understands(Language) ? new(speech().Recognizers) : null)?.Add(samples);

    public async Task AnswerAsync(WyomingEvent request, CancellationToken cancel)
    {
        switch (request.Type)
        {
            case "transcribe":
                _request = request;
                break;
            case "audio-start":
                Dispose();
                break;
            case "audio-chunk" when _utterance is not null:
                await _utterance.CatchUpAsync(cancel);
                break;
            case "audio-stop":
                await FinishAsync(cancel);
                break;
        }
    }

    public void Dispose()
    {
        _utterance?.Dispose();
        _utterance = null;
    }

    private async Task FinishAsync(CancellationToken cancel)
    {
        Speech current = speech();
        bool isUnderstood = current.Understands(Language);
        string text = _utterance is not null && isUnderstood ? await _utterance.FinishAsync(cancel) : "";
        Dispose();
        if (!isUnderstood)
        {
            // A client that passes over errors waits for a transcript, so it gets one too.
            await stream.WriteAsync("error", json =>
            {
                json.WriteString("text", $"Hark listens for the language \"{current.Language}\", not \"{Language}\".");
                json.WriteString("code", "unsupported-language");
            }, cancel);
        }

        counters.Transcripts.Raise();
        await stream.WriteAsync("transcript", json =>
        {
            json.WriteString("text", text);
            json.WriteString("language", isUnderstood && Language is [not '*', ..] ? Language : current.Language);
            _request?.PassBackContext(json);
        }, cancel);
        _request = null;
    }
}
