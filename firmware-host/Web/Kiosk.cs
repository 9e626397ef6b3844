using System.Net.WebSockets;
using System.Text;
using System.Threading.Channels;
using Hark.Devices.Capture;
using Hark.Devices.Listening;
using Hark.Host.Loading;
using Hark.Host.Monitoring;

namespace Hark.Host.Web;

/// <summary>
/// Keeps the open kiosk pages up to date, and takes their requests: "press", "release", "cancel" and "choose TEXT".
/// A page that cannot keep up loses its oldest messages, and never holds up the audio.
/// </summary>
internal sealed class Kiosk : IDisposable
{
    public const int MaxMessageBytes = 4096;

    private const int MaxQueuedMessages = 64;
    private static readonly TimeSpan StatusInterval = TimeSpan.FromMilliseconds(80);

    // Slower than a script, faster than a finger: presses cannot pile up in front of the recognizer.
    private static readonly TimeSpan RequestInterval = TimeSpan.FromMilliseconds(25);

    private readonly Lock _gate = new();
    private readonly List<Channel<byte[]>> _pages = [];
    private readonly TalkButton _talk;
    private readonly Func<AudioCapture?> _microphone;
    private readonly Action<RecognitionResult> _choose;
    private readonly Timer _timer;
    private Setup _setup;
    private bool _listening;
    private long _results;
    private KioskStatus? _status;

    public Kiosk(Setup setup, TalkButton talk, Func<AudioCapture?> microphone, Action<RecognitionResult> choose)
    {
        (_setup, _talk, _microphone, _choose) = (setup, talk, microphone, choose);
        _timer = new Timer(_ => SendStatus());
    }

    public int Viewers => _pages.Count;

    public string Partial { get; set; } = "";

    public void Change(Setup setup)
    {
        lock (_gate)
        {
            _setup = setup;
            Broadcast(() => KioskMessages.Choices(setup));
        }
    }

    public void ShowListening(bool listening)
    {
        _listening = listening;
        if (Viewers > 0)
        {
            SendStatus();
        }
    }

    /// <summary>Shows a result, whose actions may still be under way, and gives its number.</summary>
    public long Show(RecognitionResult result, bool isPending)
    {
        lock (_gate)
        {
            Broadcast(() => KioskMessages.Result(result, isPending, _results + 1, _setup.Speech.Grammar));
            return ++_results;
        }
    }

    public void ShowOutcome(long result, bool done) => Broadcast(() => KioskMessages.Outcome(result, done));

    /// <summary>Serves one page until it goes away.</summary>
    public async Task ServeAsync(WebSocket socket, CancellationToken aborted)
    {
        Channel<byte[]> page = Channel.CreateBounded<byte[]>(
            new BoundedChannelOptions(MaxQueuedMessages) { FullMode = BoundedChannelFullMode.DropOldest });
        lock (_gate)
        {
            page.Writer.TryWrite(KioskMessages.Choices(_setup));
            _pages.Add(page);
            _status = null;
            _timer.Change(TimeSpan.Zero, StatusInterval);
        }

        Task sending = SendAsync(socket, page.Reader, aborted);
        await ReceiveAsync(socket, aborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _talk.Abandon(socket);
        lock (_gate)
        {
            _pages.Remove(page);
            _timer.Change(_pages.Count == 0 ? Timeout.InfiniteTimeSpan : StatusInterval, StatusInterval);
        }

        page.Writer.Complete();
        socket.Abort();
        await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose() => _timer.Dispose();

    private static async Task SendAsync(WebSocket socket, ChannelReader<byte[]> messages, CancellationToken aborted)
    {
        await foreach (byte[] message in messages.ReadAllAsync(aborted))
        {
            await socket.SendAsync(message, WebSocketMessageType.Text, endOfMessage: true, aborted);
        }
    }

    private async Task ReceiveAsync(WebSocket socket, CancellationToken aborted)
    {
        byte[] buffer = new byte[MaxMessageBytes];
        for (int length = 0; length < buffer.Length;)
        {
            ValueWebSocketReceiveResult part = await socket.ReceiveAsync(buffer.AsMemory(length), aborted);
            length += part.Count;
            if (part.MessageType == WebSocketMessageType.Close)
            {
                await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, aborted);
                return;
            }

            if (part.EndOfMessage)
            {
                Obey(socket, Encoding.UTF8.GetString(buffer, 0, length));
                length = 0;
                await Task.Delay(RequestInterval, aborted);
            }
        }
    }

    private void Obey(WebSocket page, string request)
    {
        switch (request.Split(' ', 2))
        {
            case ["press"] when _setup.Settings.HasMicrophone:
                _talk.Set(page, pressed: true);
                break;
            case ["release"]:
                _talk.Set(page, pressed: false);
                break;
            case ["cancel"]:
                _talk.Abandon(page);
                break;
            case ["choose", var text]:
                _choose(_setup.Speech.Grammar.Match(text) is { } match
                    ? new() { Text = match.Text, Intent = match.Intent, Slots = match.Slots, Confidence = 1 }
                    : new() { Reason = RejectionReason.NoMatch });
                break;
        }
    }

    private void SendStatus()
    {
        lock (_gate)
        {
            AudioCapture? microphone = _microphone();
            double level = Math.Round(microphone?.Meter.Level ?? 0, 2);
            var now = new KioskStatus(level, _listening, Partial, HealthReport.StateOf(microphone));
            if (_status != now)
            {
                _status = now;
                Broadcast(() => KioskMessages.Status(now));
            }
        }
    }

    private void Broadcast(Func<byte[]> write)
    {
        lock (_gate)
        {
            byte[]? message = null;
            _pages.ForEach(page => page.Writer.TryWrite(message ??= write()));
        }
    }
}
