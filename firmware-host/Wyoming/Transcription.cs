using System.Runtime.InteropServices;
using Hark.Devices.Capture;
using Hark.Host.Loading;

namespace Hark.Host.Wyoming;

/// <summary>
/// One client's utterance, which is decoded while it streams in. When every recognizer is taken, its samples wait for
/// one, at the latest until they end. They are far smaller than a recognizer for each client would be.
/// </summary>
internal sealed class Transcription(RecognizerPool pool) : IDisposable
{
    public const int MaxSeconds = 60;

    // One turn for the whole process: the other cores stay free for the microphone, however many clients speak.
    private static readonly SemaphoreSlim Turn = new(1);

    private readonly List<short> _waiting = [];
    private Recognizer? _recognizer;
    private long _samples;

    private bool IsTooLong => _samples > MaxSeconds * AudioRing.SampleRate;

    public void Add(ReadOnlySpan<short> samples)
    {
        _samples += samples.Length;
        _waiting.AddRange(IsTooLong ? [] : samples);
    }

    /// <summary>Decodes what has been added, if a recognizer is to be had.</summary>
    public Task CatchUpAsync(CancellationToken cancel) => DecodeAsync(isLast: false, cancel);

    /// <summary>The text; empty if the utterance is rejected.</summary>
    public Task<string> FinishAsync(CancellationToken cancel) => DecodeAsync(isLast: true, cancel);

    public void Dispose()
    {
        if (_recognizer is not null)
        {
            pool.Return(_recognizer);
            _recognizer = null;
        }
    }

    private async Task<string> DecodeAsync(bool isLast, CancellationToken cancel)
    {
        await Turn.WaitAsync(cancel);
        try
        {
            _recognizer ??= IsTooLong ? null : pool.Borrow(briefly: isLast);
            if (IsTooLong || _recognizer is null)
            {
                return "";
            }

            _recognizer.Push(CollectionsMarshal.AsSpan(_waiting));
            _waiting.Clear();
            return isLast ? _recognizer.Finish().Text : "";
        }
        finally
        {
            if (isLast || IsTooLong)
            {
                Dispose();
            }

            Turn.Release();
        }
    }
}
