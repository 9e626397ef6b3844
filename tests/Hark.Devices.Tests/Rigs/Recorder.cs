using System.Collections.Concurrent;
using Hark.Devices.Listening;
using Hark.Devices.Logging;

namespace Hark.Devices.Tests.Rigs;

/// <summary>Keeps what is logged and heard.</summary>
internal sealed class Recorder : ILog, IListenerObserver
{
    public ConcurrentQueue<string> Warnings { get; } = new();

    public List<RecognitionResult> Results { get; } = [];

    public List<string> Partials { get; } = [];

    public IEnumerable<string> Heard => Results.Select(result => result.Reason?.ToString() ?? result.Text);

    public bool WantsPartials { get; init; }

    public void Info(string text)
    {
    }

    public void Warning(string text) => Warnings.Enqueue(text);

    public void OnListening(bool listening)
    {
    }

    public void OnPartial(string text) => Partials.Add(text);

    public void OnResult(RecognitionResult result) => Results.Add(result);
}
