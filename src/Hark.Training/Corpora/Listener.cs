using Hark.Audio;
using Hark.Core.Features;
using Hark.Core.Search;

namespace Hark.Training.Corpora;

/// <summary>Takes whole recordings through the recognizer's own front end. Not thread-safe.</summary>
internal sealed class Listener
{
    private readonly FeatureOptions _options;
    private readonly ISpeechDetector _detector;
    private FrontEnd? _frontEnd;

    public Listener(FeatureOptions options, ISpeechDetector detector, bool keepsSilence = false)
    {
        (_options, _detector) = (options, detector);
        Utterance =
            new Utterance(options.Filters, detector.Phones, TokenDecoder.FrameLimit) { KeepsSilence = keepsSilence };
        Features = new FeatureReader(options, Utterance);
    }

    /// <summary>The latest recording.</summary>
    public Utterance Utterance { get; }

    public FeatureReader Features { get; }

    /// <summary>The length of the latest recording.</summary>
    public double Seconds { get; private set; }

    /// <summary>What was wrong with the latest file, short of its being unusable; or null.</summary>
    public string? Warning { get; private set; }

    /// <summary>Hears a file. An exception names it only if it could not be read.</summary>
    public void Hear(string path, Perturbation? perturbation = null)
    {
        using var audio = AudioReader.Open(path);
        float[] samples = audio.ReadToEnd();
        Warning = audio.Warning;
        Hear(perturbation?.Apply(samples, audio.SampleRate) ?? samples, audio.SampleRate);
    }

    public void Hear(ReadOnlySpan<float> samples, int sampleRate)
    {
        Seconds = samples.Length / (double)sampleRate;
        _frontEnd = _frontEnd?.InputRate == sampleRate ? _frontEnd : new FrontEnd(_options, sampleRate, _detector);
        _frontEnd.Reset();
        Utterance.Reset();
        while (!Utterance.Overflowed
            && (_frontEnd.TryRead(ref samples, out Frame frame) || _frontEnd.TryFlush(out frame)))
        {
            Utterance.Add(frame);
        }

        if (Utterance.Overflowed || Utterance.SpeechFrames == 0)
        {
            throw new HarkException(null, Utterance.Overflowed
                ? $"it passes the limit of {(int)(Utterance.MaxFrames * _options.FrameSeconds)} seconds. Cut it up."
                : "it holds no speech.");
        }

        Features.Prepare();
    }

    /// <summary>A copy of the latest recording's features.</summary>
    public Recording ToRecording(ManifestRow row, string[] words)
    {
        float[] features = new float[Utterance.Count * _options.Dimensions];
        bool[] isSpeech = new bool[Utterance.Count];
        for (int frame = 0; frame < Utterance.Count; frame++)
        {
            Features.Read(frame).CopyTo(features.AsSpan(frame * _options.Dimensions));
            isSpeech[frame] = Utterance.Speech(frame) >= Utterance.SpeechThreshold;
        }

        return new Recording(row, words, features, isSpeech) { Seconds = Seconds };
    }
}
