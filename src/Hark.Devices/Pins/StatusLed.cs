using Hark.Devices.Logging;

namespace Hark.Devices.Pins;

/// <summary>
/// One LED: steady while listening, one long blink for a command accepted, three short for a rejection.
/// </summary>
internal sealed class StatusLed : IDisposable
{
    private const string AcceptedPattern = "..########.";
    private const string RejectedPattern = "..#.#.#.";
    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(100);

    private readonly Lock _gate = new();
    private readonly Board _board;
    private readonly int _pin;
    private readonly ILog _log;
    private readonly ITimer _timer;
    private string _steps = "";
    private bool _listening;
    private bool _closed;

    public StatusLed(Board board, int pin, TimeProvider time, ILog log)
    {
        (_board, _pin, _log) = (board, pin, log);
        board.OpenOutput(pin, high: false);
        _timer = time.CreateTimer(_ => Advance(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public void ShowListening(bool listening)
    {
        lock (_gate)
        {
            _listening = listening;
            if (listening || _steps.Length == 0)
            {
                Play("");
            }
        }
    }

    public void ShowResult(bool accepted) => Play(accepted ? AcceptedPattern : RejectedPattern);

    public void Dispose()
    {
        lock (_gate)
        {
            _listening = false;
            Play("");
            _closed = true;
            _timer.Dispose();
            _board.Close(_pin);
        }
    }

    private void Advance()
    {
        lock (_gate)
        {
            Play(_steps.Length > 0 ? _steps[1..] : "");
        }
    }

    private void Play(string steps)
    {
        lock (_gate)
        {
            if (_closed)
            {
                return;
            }

            _steps = steps;
            _timer.Change(steps.Length > 0 ? Step : Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
            try
            {
                _board.Write(_pin, steps.Length > 0 ? steps[0] == '#' : _listening);
            }
            catch (HarkException e)
            {
                _log.Warning(e.Message);
            }
        }
    }
}
