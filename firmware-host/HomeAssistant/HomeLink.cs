using Hark.Devices.Logging;
using Hark.Grammars.Formats.Hassil;
using Hark.HomeAssistant;
using Hark.Host.Configuration;
using Hark.IO.Files;
using Hark.IO.Text;

namespace Hark.Host.HomeAssistant;

/// <summary>The latest names of a Home Assistant: from the disk, until it can be reached.</summary>
internal sealed class HomeLink : IDisposable
{
    // Long enough for a Home Assistant that is up. One that is slower is taken up when it answers.
    private static readonly TimeSpan FirstAnswerTime = TimeSpan.FromSeconds(3);

    private readonly HomeSettings _settings;
    private readonly ILog _log;
    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource _firstAnswer = new();

    // Each is the text of a home file.
    private volatile string _latest;
    private string? _taken;
    private string _kept;

    private string? _state;

    public HomeLink(HomeSettings settings, ILog log)
    {
        (_settings, _log) = (settings, log);
        _latest = _kept = ReadKept(settings, log);
        CancellationToken stop = _stop.Token;
        _ = Task.Run(() => new HomeWatcher(settings.Login, OnHome, OnFault).RunAsync(stop), stop);
        _firstAnswer.Task.Wait(FirstAnswerTime);
    }

    /// <summary>Whether <see cref="Take"/> would give other names than it last did.</summary>
    public bool HasChanged => _latest != _taken;

    /// <summary>The names on the disk, with no connection made.</summary>
    public static Home Kept(HomeSettings settings, ILog log) => HomeFile.Parse(ReadKept(settings, log), settings.Cache);

    public Home Take() => HomeFile.Parse(_taken = _latest, _settings.Cache);

    /// <summary>Writes the names last taken to the disk, now that they have proved good.</summary>
    public void Keep()
    {
        try
        {
            if (_taken is not null && _taken != _kept)
            {
                OutputFile.Write(_settings.Cache, _kept = _taken);
            }
        }
        catch (HarkException e)
        {
            _log.Warning($"{e.Message} Name another \"cache\", to have the names while Home Assistant is down.");
        }
    }

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
    }

    private static string ReadKept(HomeSettings settings, ILog log)
    {
        try
        {
            string text = File.Exists(settings.Cache) ? TextFile.Read(settings.Cache, maxBytes: HomeFile.MaxBytes) : "";
            HomeFile.Parse(text, settings.Cache);
            return text;
        }
        catch (HarkException e)
        {
            log.Warning($"{e.Message} The names that were kept there are not used.");
            return "";
        }
    }

    private void OnHome(Home home)
    {
        string text = HomeFile.Write(home);
        _latest = text == _latest ? _latest : text;
        Report($"{_settings.Login} has {home.Summary}", _log.Info);
    }

    private void OnFault(HarkException fault) => Report(
        $"{fault.Message} {(_latest == "" ? "Hark has no names yet" : "The last good names stay in use")}, " +
        "and Hark will try again.",
        _log.Warning);

    /// <summary>Logs a state once, however long it lasts.</summary>
    private void Report(string state, Action<string> write)
    {
        if (state != _state)
        {
            write(_state = state);
        }

        _firstAnswer.TrySetResult();
    }
}
