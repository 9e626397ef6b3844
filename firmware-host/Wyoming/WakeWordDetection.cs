using System.Text.Json;
using Hark.Devices.Capture;
using Hark.Host.Loading;

namespace Hark.Host.Wyoming;

/// <summary>Answers audio with a "detection" for each wake phrase in it. The audio need never stop.</summary>
internal sealed class WakeWordDetection(WyomingStream stream, Func<Speech> speech) : IWyomingService
{
    private readonly Queue<(string Name, long Milliseconds)> _unsent = [];
    private IReadOnlyList<string> _names = [];
    private (Speech? MadeFrom, WakeSpotter? Spotter) _current;
    private long _samples;
    private bool _detected;

    public string Kind => "wake";

    public string AudioRequest => "detect";

    public IReadOnlyList<string> Models => [.. speech().Spottable.Select(phrase => phrase.Text)];

    public void Hear(ReadOnlySpan<short> samples)
    {
        WakeSpotter spotter = Spotter();
        for (int consumed; !samples.IsEmpty; samples = samples[consumed..])
        {
            spotter.TryListen(samples, out consumed, out WakeDetection? detection);
            _samples += consumed;
            Note(detection);
        }
    }

    public async Task AnswerAsync(WyomingEvent request, CancellationToken cancel)
    {
        switch (request.Type)
        {
            case "detect":
                (_names, _current) = (request.Texts("names"), default);
                Spotter();
                break;
            case "audio-start":
                _current.Spotter?.Reset();
                (_samples, _detected) = (0, false);
                break;
            case "audio-stop":
                Note(_current.Spotter?.Finish());
                break;
        }

        while (_unsent.TryDequeue(out (string Name, long Milliseconds) heard))
        {
            await stream.WriteAsync("detection", json => Write(json, heard.Name, heard.Milliseconds), cancel);
        }

        if (request.Type == "audio-stop" && !_detected)
        {
            await stream.WriteAsync("not-detected", _ => { }, cancel);
        }
    }

    public void Dispose() => _current = default;

    private static void Write(Utf8JsonWriter json, string name, long milliseconds)
    {
        json.WriteString("name", name);
        json.WriteNumber("timestamp", milliseconds);
    }

    private void Note(WakeDetection? detection)
    {
        if (detection is not null)
        {
            _unsent.Enqueue((detection.Text, _samples * 1000 / AudioRing.SampleRate));
            _detected = true;
        }
    }

    /// <summary>A satellite streams for days, so a reload has to reach it in the middle of its audio.</summary>
    private WakeSpotter Spotter()
    {
        Speech now = speech();
        if (_current.MadeFrom != now)
        {
            WakePhrase[] phrases = [.. now.Spottable.Where(phrase => _names is [] || _names.Contains(phrase.Text))];
            _current = (now, phrases is [] ? throw Unknown() : new WakeSpotter(now.Model, phrases));
        }

        return _current.Spotter!;
    }

    private HarkException Unknown() => new(null, Models is []
        ? "Hark has no wake phrase to listen for. Set \"wake\" in its configuration, and use the built-in model."
        : $"Hark has no such wake phrase. It has: {string.Join(", ", Models)}.");
}
