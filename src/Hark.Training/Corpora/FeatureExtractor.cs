using Hark.Core.Features;
using Hark.Core.Search;
using Hark.Core.Signal;
using Hark.IO.Audio;

namespace Hark.Training.Corpora;

/// <summary>Takes whole recordings through the recognizer's own front end. Not thread-safe.</summary>
internal sealed class FeatureExtractor
{
    private readonly FeatureOptions _options;
    private readonly ISpeechDetector _detector;
    private readonly float[] _block = new float[4096];
    private FrontEnd _frontEnd = null!;
    private long _samples;

    public FeatureExtractor(FeatureOptions options, ISpeechDetector detector, bool keepsSilence = false)
    {
        (_options, _detector) = (options, detector);
        Utterance =
            new Utterance(options.Filters, detector, TokenDecoder.FrameLimit) { KeepsSilence = keepsSilence };
        Features = new FeatureReader(options, Utterance);
    }

    /// <summary>The latest recording.</summary>
    public Utterance Utterance { get; }

    public FeatureReader Features { get; }

    /// <summary>The length of the latest recording.</summary>
    public double Seconds => _samples / (double)_frontEnd.InputRate;

    /// <summary>What was wrong with the latest file, short of its being unusable; or null.</summary>
    public string? Warning { get; private set; }

    /// <summary>Hears a file. An exception names it only if it could not be read.</summary>
    public void Hear(string path, Perturbation? perturbation = null)
    {
        using var audio = AudioReader.Open(path);
        if (perturbation is null)
        {
            Start(audio.SampleRate);
            for (int count; (count = audio.Read(_block)) > 0;)
            {
                Add(_block.AsSpan(0, count));
            }

            Finish();
        }
        else
        {
            Hear(perturbation.Apply(audio.ReadToEnd(), audio.SampleRate), audio.SampleRate);
        }

        Warning = audio.Warning;
    }

    public void Hear(ReadOnlySpan<float> samples, int sampleRate)
    {
        Start(sampleRate);
        Add(samples);
        Finish();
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

    private void Start(int sampleRate)
    {
        _frontEnd = _frontEnd?.InputRate == sampleRate ? _frontEnd : new FrontEnd(_options, sampleRate, _detector);
        _frontEnd.Reset();
        Utterance.Reset();
        _samples = 0;
    }

    private void Add(ReadOnlySpan<float> samples)
    {
        _samples += samples.Length;
        RequireWithinLimit();
        while (_frontEnd.TryRead(ref samples, out Frame frame))
        {
            Utterance.Add(frame);
        }
    }

    private void Finish()
    {
        while (_frontEnd.TryFlush(out Frame frame))
        {
            Utterance.Add(frame);
        }

        RequireWithinLimit();
        if (Utterance.SpeechFrames == 0)
        {
            throw new HarkException(null, "it holds no speech.");
        }

        Features.Prepare();
    }

    private void RequireWithinLimit()
    {
        double limit = Utterance.MaxFrames * _options.FrameSeconds;
        if (Utterance.Overflowed || Seconds > limit)
        {
            throw new HarkException(null, $"it passes the limit of {(int)Math.Round(limit)} seconds. Cut it up.");
        }
    }
}
