using System.Collections.Concurrent;
using Hark.Devices.Capture;
using Hark.Devices.Listening;
using Hark.Devices.Logging;

namespace Hark.Devices.Tests.Rigs;

/// <summary>Keeps what is logged and heard.</summary>
internal sealed class Recorder : ILog, IListenerObserver
{
    public ConcurrentQueue<string> Warnings { get; } = new();

    public List<RecognitionResult> Results { get; } = [];

    public List<string> Partials { get; } = [];

    public List<string> Waking { get; } = [];

    public IEnumerable<string> Heard => Results.Select(result => result.Reason?.ToString() ?? result.Text);

    public bool WantsPartials { get; init; }

    /// <summary>Listens hands-free to a script, of which each part is samples or an event.</summary>
    public static Recorder Listen(Recognizer recognizer, params object[] script)
    {
        (Recorder heard, AudioRing ring) = (new(), new());
        var listener = new Listener(ring, recognizer, handsFree: true, null, heard);
        new Thread(() =>
        {
            foreach (object part in (object[])[.. script, StreamEvent.End])
            {
                ring.Write(part as float[], CancellationToken.None);
                ring.Mark(part as StreamEvent? ?? StreamEvent.None);
            }
        })
        { IsBackground = true }.Start();
        listener.Run(CancellationToken.None);
        return heard;
    }

    public void OnWoke() => Waking.Add("woke");

    public void OnAwaitingCommand() => Waking.Add("awaiting");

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
