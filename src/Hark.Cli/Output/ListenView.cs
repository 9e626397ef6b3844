using System.Text;
using Hark.Devices.Capture;
using Hark.Devices.Listening;
using Hark.Devices.Logging;
using Hark.Devices.Pins;
using Hark.Recognition;

namespace Hark.Cli;

/// <summary>What <c>hark listen</c> shows: results, and below them on a terminal a live line with the level.</summary>
internal sealed class ListenView(bool asJson, int? maxResults, CancellationTokenSource stop)
    : IListenerObserver, ILog, IDisposable
{
    private const int BarCells = 20;
    private const string EraseLine = "\r\e[K";
    private static readonly TimeSpan RedrawInterval = TimeSpan.FromMilliseconds(80);

    private readonly Lock _gate = new();
    private readonly Stream _screen = Console.OpenStandardError();
    private Timer? _timer;
    private StatusLed? _led;
    private string _drawn = "";
    private string _partial = "";
    private bool _listening;
    private int _results;

    /// <summary>The <c>file</c> member of each JSON line.</summary>
    public string? File { get; init; }

    /// <summary>What the live line says while nobody speaks.</summary>
    public required string Prompt { get; init; }

    public bool WantsPartials { get; } =
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public void Show(LevelMeter meter, StatusLed? led)
    {
        _led = led;
        _timer = WantsPartials ? new Timer(_ => Redraw(meter.Level), null, RedrawInterval, RedrawInterval) : null;
    }

    public void OnListening(bool listening)
    {
        _listening = listening;
        _led?.ShowListening(listening);
    }

    public void OnPartial(string text) => _partial = text;

    public void OnWoke() => Info("awake");

    public void OnResult(RecognitionResult result)
    {
        _led?.ShowResult(result.Accepted);
        Above(asJson
            ? () => Terminal.Json(json =>
            {
                json.WriteString("file", File ?? "default");
                ResultText.Write(json, result);
            })
            : () => Terminal.Line(result.ToString()));
        if (++_results == maxResults)
        {
            stop.Cancel();
        }
    }

    public void Info(string text) => Above(() => Terminal.Progress(text));

    public void Warning(string text) => Above(() => Terminal.Warning(text));

    public void Dispose() => Above(() =>
    {
        _timer?.Dispose();
        _timer = null;
    });

    private void Above(Action print)
    {
        lock (_gate)
        {
            Draw("");
            print();
        }
    }

    private void Redraw(float level)
    {
        int lit = (int)MathF.Round(level * BarCells);
        string bar = $"{(_listening ? '●' : '○')} {new string('█', lit)}{new string('·', BarCells - lit)} ";
        string text = !_listening ? Prompt : _partial.Length > 0 ? _partial : "listening";

        // A line that wrapped could not be erased, so a long one shows its end.
        int room = Math.Max((Console.WindowWidth is > 0 and var width ? width : 80) - bar.Length - 1, 2);
        lock (_gate)
        {
            Draw(_timer is null ? "" : bar + (text.Length > room ? "…" + text[^(room - 1)..] : text));
        }
    }

    private void Draw(string line)
    {
        try
        {
            _screen.Write(line == _drawn ? [] : Encoding.UTF8.GetBytes(EraseLine + (_drawn = line)));
        }
        catch (IOException)
        {
            // The terminal is gone. Results may still have somewhere to go.
        }
    }
}
