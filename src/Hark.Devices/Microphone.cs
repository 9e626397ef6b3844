using System.Runtime.CompilerServices;
using Hark.Devices.Alsa;
using Hark.Devices.Capture;
using Hark.Devices.Listening;
using Hark.Devices.Logging;
using Hark.IO.Audio;

namespace Hark.Devices;

/// <summary>
/// A microphone on Linux, through ALSA, and so through PipeWire or PulseAudio. Any rate and format that it offers will
/// do. The device is open only during <see cref="ListenAsync"/>, or while a stream from <see cref="OpenStream"/> is.
/// </summary>
public sealed class Microphone
{
    private readonly Func<IAudioSource> _open;
    private AudioCapture? _capture;

    /// <summary>Chooses a microphone, without opening it.</summary>
    /// <param name="device">A name from <see cref="List"/>; null for the default, or else the first card.</param>
    /// <param name="channel">The one channel to hear, counted from 0; null to follow the speech.</param>
    public Microphone(string? device = null, int? channel = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(channel ?? 0, nameof(channel));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(channel ?? 0, PcmFormat.MaxChannels, nameof(channel));
        _open = AudioCapture.Opener(device, channel: channel);
    }

    internal Microphone(Func<IAudioSource> open) => _open = open;

    /// <summary>The microphone is silent, clips, lost audio or was unplugged. Raised on the capture thread.</summary>
    public event EventHandler<string>? Warning;

    /// <summary>The recent peak, for a bar: 0 when closed or 60 dB below full scale, and 1 at full scale.</summary>
    public double Level => _capture?.Meter.Level ?? 0;

    /// <summary>The inputs that ALSA knows.</summary>
    /// <exception cref="HarkException">ALSA is not installed.</exception>
    public static IReadOnlyList<(string Name, string Description)> List() => AlsaInputs.List();

    /// <summary>
    /// Yields each utterance as it ends, accepted or not. A microphone that is unplugged meanwhile is waited for.
    /// Between results you may set the recognizer's grammar; otherwise leave it alone until the loop ends. Audio waits
    /// for a few seconds while the loop's body runs, and is lost after that.
    /// </summary>
    /// <param name="recognizer">What to listen with, and for which wake phrases. It is reset first.</param>
    /// <param name="options">A button, if there is one. Otherwise a pause ends each utterance.</param>
    /// <param name="cancellationToken">Ends the loop.</param>
    /// <exception cref="HarkException">The device cannot be opened.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public IAsyncEnumerable<RecognitionResult> ListenAsync(
        Recognizer recognizer, ListenOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(recognizer);
        return Listen(recognizer, options ?? new(), cancellationToken);
    }

    /// <summary>
    /// Starts recording, as little-endian 16-bit mono samples at 16 kHz with no header. A read throws
    /// <see cref="HarkException"/> if the device cannot be opened, or once for each stretch of audio that was lost.
    /// </summary>
    public Stream OpenStream()
    {
        var ring = new AudioRing();
        return new CaptureStream(Start(ring), ring);
    }

    private AudioCapture Start(AudioRing ring) => _capture = new AudioCapture(_open, ring, new Log(this)).Start();

    private async IAsyncEnumerable<RecognitionResult> Listen(
        Recognizer recognizer, ListenOptions options, [EnumeratorCancellation] CancellationToken token)
    {
        var ring = new AudioRing();
        var heard = new Results(options.OnListening);
        recognizer.Reset(AudioRing.SampleRate);
        bool handsFree = options.Button is null || recognizer.Options.WakePhrases.Count > 0;
        var listener = new Listener(ring, recognizer, handsFree, gate: null, heard);
        using IDisposable? connection = options.Button?.Connect(ring);
        using AudioCapture capture = Start(ring);
        try
        {
            for (bool goesOn = true; goesOn;)
            {
                goesOn = await Task.Factory.StartNew(
                    TurnUntilResult, token, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                    .ConfigureAwait(false);
                while (heard.Waiting.TryDequeue(out RecognitionResult? result))
                {
                    yield return result;
                }
            }
        }
        finally
        {
            listener.End();
            recognizer.Reset();
        }

        if (capture.Failure is { } failure)
        {
            throw failure;
        }

        bool TurnUntilResult()
        {
            bool goesOn = true;
            while (goesOn && heard.Waiting.Count == 0)
            {
                token.ThrowIfCancellationRequested();
                goesOn = listener.Turn(token);
            }

            return goesOn;
        }
    }

    private sealed class Log(Microphone owner) : ILog
    {
        public void Info(string text)
        {
            // An application needs to hear only of trouble.
        }

        public void Warning(string text) => owner.Warning?.Invoke(owner, text);
    }

    private sealed class Results(Action<bool>? onListening) : IListenerObserver
    {
        public Queue<RecognitionResult> Waiting { get; } = new();

        public void OnListening(bool listening) => onListening?.Invoke(listening);

        public void OnResult(RecognitionResult result) => Waiting.Enqueue(result);
    }
}
