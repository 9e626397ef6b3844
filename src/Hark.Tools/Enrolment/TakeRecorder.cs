using Hark.Core.Features;
using Hark.Core.Signal;
using Hark.IO.Audio;

namespace Hark.Tools.Enrolment;

/// <summary>A recording of one phrase, or the reason why it will not do.</summary>
internal sealed record Take(float[] Samples, string? Fault);

/// <summary>Cuts takes out of a live stream, each with a little of the quiet around it. Not thread-safe.</summary>
/// <param name="read">Fills a buffer with samples at <see cref="SampleRate"/>, and says how many; 0 at the end.</param>
internal sealed class TakeRecorder(Func<float[], int> read)
{
    public const int SampleRate = 16000;

    public const string Silent = "nothing was heard. Speak up, or check the microphone (alsamixer, then F4).",
        Clipped = "it was so loud that it clipped. Move back, or turn the gain down.",
        Endless = "it went on too long. Say just the words, somewhere quiet.";

    private const int PatienceFrames = 500, LongestFrames = 1000, LeastSpeechFrames = 10;
    private const int PauseFrames = 45, MarginFrames = 30;

    // Half the swing of a take, on the 16-bit scale, must pass the first, and only a stray sample may pass the second.
    private const float LeastPeak = 100, ClippedMagnitude = 32000;
    private const int MaxClippedSamples = 3;

    private static readonly FeatureOptions Features = new();

    private readonly FrontEnd _frontEnd = new(Features, SampleRate, new EnergyDetector(Features.Filters));
    private readonly float[] _block = new float[Features.HopSamples];
    private readonly Queue<bool> _isSpeech = [];

    // The samples from the first frame that this take may use.
    private readonly List<float> _samples = [];
    private bool _ended;

    /// <summary>A recorder of audio at any rate.</summary>
    public static TakeRecorder Of(AudioReader audio)
    {
        var resampler = new Resampler(audio.SampleRate, SampleRate);
        float[] input = new float[Features.HopSamples];
        ArraySegment<float> unused = ArraySegment<float>.Empty;
        return new TakeRecorder(block =>
        {
            int count = 0;
            while (count == 0 && (unused.Count > 0 || (unused = new(input, 0, audio.Read(input))).Count > 0))
            {
                count = resampler.Process(unused, block, out int consumed);
                unused = unused[consumed..];
            }

            return count;
        });
    }

    /// <summary>Waits for speech and the pause after it. Null when the stream ends with no more.</summary>
    public Take? Record()
    {
        int frames = 0, first = 0, last = 0, speech = 0;
        while (NextFrame() is { } isSpeech)
        {
            (first, last, speech) = isSpeech
                ? (speech == 0 ? frames : first, frames, speech + 1)
                : (first, last, speech);
            if (++frames - last > PauseFrames && speech > 0)
            {
                if (speech >= LeastSpeechFrames)
                {
                    break;
                }

                // It was only a click.
                speech = 0;
            }

            if (speech == 0 ? frames >= PatienceFrames : last - first >= LongestFrames)
            {
                Forget(frames);
                return new Take([], speech == 0 ? Silent : Endless);
            }
        }

        int start = Math.Max(first - MarginFrames, 0) * Features.HopSamples;
        float[] samples = [.. _samples.Take(start..((last + MarginFrames) * Features.HopSamples))];
        Forget(frames);
        return speech < LeastSpeechFrames ? null : new Take(samples, FaultOf(samples));
    }

    private static string? FaultOf(float[] samples) =>
        samples.Count(sample => Math.Abs(sample) >= ClippedMagnitude) > MaxClippedSamples ? Clipped
        : samples.Max() - samples.Min() < 2 * LeastPeak ? Silent
        : null;

    private void Forget(int frames) => _samples.RemoveRange(0, Math.Min(frames * Features.HopSamples, _samples.Count));

    private bool? NextFrame()
    {
        while (_isSpeech.Count == 0 && !_ended)
        {
            int count = read(_block);
            _ended = count == 0;
            _samples.AddRange(_block.AsSpan(0, count));
            ReadOnlySpan<float> fresh = _block.AsSpan(0, count);
            while (_ended ? _frontEnd.TryFlush(out Frame frame) : _frontEnd.TryRead(ref fresh, out frame))
            {
                _isSpeech.Enqueue(frame.Speech >= Utterance.SpeechThreshold);
            }
        }

        return _isSpeech.TryDequeue(out bool isSpeech) ? isSpeech : null;
    }
}
