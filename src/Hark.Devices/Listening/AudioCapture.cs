using Hark.Core.Signal;
using Hark.Devices.Alsa;
using Hark.Devices.Capture;
using Hark.Devices.Logging;
using Hark.IO.Audio;

namespace Hark.Devices.Listening;

/// <summary>
/// Captures on a thread of its own into a ring, at the ring's rate, and opens a lost device again until it is back.
/// </summary>
internal sealed class AudioCapture : IDisposable
{
    private const int BlockSamples = 4096;
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan StopPatience = TimeSpan.FromMilliseconds(300);

    private readonly Func<IAudioSource> _open;
    private readonly AudioRing _ring;
    private readonly ILog _log;
    private readonly Thread _thread;
    private readonly CancellationTokenSource _stop = new();
    private readonly float[] _captured = new float[BlockSamples];
    private readonly float[] _resampled = new float[BlockSamples];
    private string? _lastFailure;

    public AudioCapture(Func<IAudioSource> open, AudioRing ring, ILog log)
    {
        (_open, _ring, _log) = (open, ring, log);
        Meter = new LevelMeter(log.Warning);
        _thread = new Thread(Run) { IsBackground = true, Name = "capture" };
    }

    /// <summary>When true, a device that cannot be opened the first time is waited for, as at boot.</summary>
    public bool WaitsForDevice { get; init; }

    public LevelMeter Meter { get; }

    public bool IsConnected { get; private set; }

    public long Overruns { get; private set; }

    public long Losses { get; private set; }

    /// <summary>Samples delivered to the ring.</summary>
    public long Samples { get; private set; }

    /// <summary>Why capture gave up, once the ring has ended.</summary>
    public HarkException? Failure { get; private set; }

    /// <summary>Opens an ALSA name, the best input for null, or standard input for "-".</summary>
    public static Func<IAudioSource> Opener(string? name, PcmFormat? raw = null, int? channel = null)
    {
        if (name == AudioReader.StandardInput)
        {
            return () => new PipeSource(AudioReader.Open(name, raw ?? new PcmFormat(AudioRing.SampleRate), channel));
        }

        return () =>
        {
            var source = AlsaSource.Open(name, channel);
            name = name is null ? null : AlsaInputs.WithCardId(name);
            return source;
        };
    }

    public AudioCapture Start()
    {
        _thread.Start();
        return this;
    }

    /// <summary>
    /// A thread stuck in a silent pipe is left behind; it writes nothing more and ends when it wakes.
    /// </summary>
    public void Dispose()
    {
        if (!_stop.IsCancellationRequested)
        {
            _stop.Cancel();
            if (_thread.Join(StopPatience))
            {
                _stop.Dispose();
            }
        }
    }

    private void Run()
    {
        while (!_stop.IsCancellationRequested && !CaptureToEnd())
        {
            _stop.Token.WaitHandle.WaitOne(RetryDelay);
        }

        if (!_stop.IsCancellationRequested)
        {
            _ring.Mark(StreamEvent.End);
        }
    }

    /// <summary>False when the device failed and is worth opening again.</summary>
    private bool CaptureToEnd()
    {
        try
        {
            using IAudioSource source = _open();
            Capture(source);
        }
        catch (HarkException e) when (!WaitsForDevice && Samples == 0)
        {
            Failure = e;
        }
        catch (HarkException e)
        {
            if (IsConnected)
            {
                Losses++;
                _ring.Mark(StreamEvent.Gap);
            }

            if (e.Message != _lastFailure)
            {
                _log.Warning($"{_lastFailure = e.Message} Waiting for it.");
            }

            return false;
        }
        finally
        {
            IsConnected = false;
            Meter.Clear();
        }

        return true;
    }

    private void Capture(IAudioSource source)
    {
        int rate = source.Format.SampleRate;
        var resampler = new Resampler(rate, AudioRing.SampleRate);
        while (source.Read(_captured, _ring.IsHeld, out bool overran) is > 0 and var count &&
            !_stop.IsCancellationRequested)
        {
            if (!IsConnected)
            {
                (IsConnected, _lastFailure) = (true, null);
                _log.Info($"listening to {source.Name} at {rate} Hz, {source.Format.Channels} channel(s)");
            }

            if (overran)
            {
                _ring.Mark(StreamEvent.Gap);
                if (long.IsPow2(++Overruns))
                {
                    _log.Warning($"audio was lost to an overrun ({Overruns} so far): the machine stalled.");
                }
            }

            Meter.Add(_captured.AsSpan(0, count), rate);
            for (int at = 0, consumed; at < count; at += consumed)
            {
                Deliver(resampler.Process(_captured.AsSpan(at..count), _resampled, out consumed));
            }
        }

        Deliver(resampler.Flush(_resampled));
    }

    private void Deliver(int count)
    {
        _ring.Write(_resampled.AsSpan(0, count), _stop.Token);
        Samples += count;
    }
}
