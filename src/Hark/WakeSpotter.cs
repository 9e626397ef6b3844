using System.Diagnostics.CodeAnalysis;
using Hark.IO.Audio;
using Hark.Recognition;

namespace Hark;

/// <summary>
/// Finds wake phrases anywhere in a stream of mono audio, in fixed memory. How the samples are cut into calls never
/// changes a detection, and only making one allocates. A spotter belongs to one thread at a time. To hear the command
/// that follows, give a <see cref="Recognizer"/> <see cref="RecognizerOptions.WakePhrases"/> instead.
/// </summary>
public sealed class WakeSpotter
{
    private readonly AudioFrames _frames;
    private readonly int _sampleRate;

    /// <summary>Makes a spotter, and all the memory that it will use.</summary>
    /// <param name="model">The English model, or one that was trained like it.</param>
    /// <param name="phrases">Up to 100, of up to eight words each.</param>
    /// <param name="sampleRate">Of the samples that will be given, 8,000 to 192,000 Hz.</param>
    /// <exception cref="HarkException">A phrase cannot be said, or the model cannot spot.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The rate is out of range.</exception>
    public WakeSpotter(Model model, IEnumerable<WakePhrase> phrases, int sampleRate = 16000)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(phrases);
        _frames = new AudioFrames(model.Acoustics, _sampleRate = sampleRate, 2 * TalkWindow.Frames);
        Phrases = new PhraseSpotter(model, phrases, _frames.Utterance);
    }

    internal PhraseSpotter Phrases { get; }

    /// <summary>Takes 16-bit samples until a phrase has been heard; then pass the rest in again.</summary>
    /// <param name="samples">The next samples of the stream.</param>
    /// <param name="consumed">How many were taken: all of them, unless there is a detection.</param>
    /// <param name="detection">The phrase that was heard.</param>
    public bool TryListen(
        ReadOnlySpan<short> samples, out int consumed, [NotNullWhen(true)] out WakeDetection? detection)
    {
        consumed = 0;
        do
        {
            TryHear(_frames.Take(samples[consumed..]), out int taken, out detection);
            consumed += taken;
        }
        while (detection is null && consumed < samples.Length);
        return detection is not null;
    }

    /// <summary>Ends the input, and gives a phrase that ended with it, or null. Times start again from zero.</summary>
    public WakeDetection? Finish()
    {
        WakeDetection? detection = null;
        while (detection is null && _frames.TryFlush())
        {
            detection = Advance();
        }

        detection ??= Phrases.Advance(atEnd: true);
        _frames.Reset(_frames.SampleRate);
        return detection;
    }

    /// <summary>Forgets the stream and the time.</summary>
    public void Reset() => _frames.Reset(_sampleRate);

    /// <summary>Starts a new stream, at another rate than the constructor's.</summary>
    internal void Reset(int sampleRate) => _frames.Reset(sampleRate);

    /// <summary>Every phrase in a recording, as it is found.</summary>
    internal IEnumerable<WakeDetection> Listen(AudioReader audio)
    {
        Reset(audio.SampleRate);
        for (int count; (count = audio.Read(_frames.Buffer)) > 0;)
        {
            for (int at = 0; TryHear(_frames.Buffer.AsSpan(at..count), out int consumed, out WakeDetection? detection);
                at += consumed)
            {
                yield return detection;
            }
        }

        if (Finish() is { } last)
        {
            yield return last;
        }
    }

    /// <summary>The same as <see cref="TryListen"/>, with floats on the 16-bit scale.</summary>
    internal bool TryHear(
        ReadOnlySpan<float> samples, out int consumed, [NotNullWhen(true)] out WakeDetection? detection)
    {
        ReadOnlySpan<float> rest = samples;
        for (detection = null; detection is null && _frames.TryAdd(ref rest);)
        {
            detection = Advance();
        }

        consumed = samples.Length - rest.Length;
        return detection is not null;
    }

    private WakeDetection? Advance()
    {
        WakeDetection? detection = Phrases.Advance();
        Phrases.ForgetTalk();
        return detection;
    }
}
