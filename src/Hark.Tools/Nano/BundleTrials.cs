using System.Numerics.Tensors;
using Hark.Core.Numerics;
using Hark.Core.Signal;
using Hark.IO.Audio;
using Hark.Nano;
using Hark.Tools.Evaluation;
using Hark.Training.Corpora;

namespace Hark.Tools.Nano;

/// <summary>Tries a bundle on recordings with the very code that runs on a board, and counts its work.</summary>
internal sealed class BundleTrials(CompiledBundle bundle, Grammar grammar)
{
    // No bundle takes a recording this long, so the rest would not change the verdict.
    private const int MaxSeconds = 30;

    private readonly NanoRecognizer _recognizer = new(bundle.Words);
    private float[] _recording = [];
    private long _operations, _samples;

    /// <summary>For each second of all the audio so far.</summary>
    public long OperationsPerSecond => _operations * _recognizer.SampleRate / Math.Max(_samples, 1);

    public Trial Run(ManifestRow row, AudioReader audio)
    {
        Array.Resize(ref _recording, MaxSeconds * audio.SampleRate);
        int count = 0;
        for (int read; (read = audio.Read(_recording.AsSpan(count))) > 0;)
        {
            count += read;
        }

        float[] heard = Resampler.Convert(_recording.AsSpan(0, count), audio.SampleRate, _recognizer.SampleRate);
        short[] samples = new short[heard.Length];
        TensorPrimitives.Round<float>(heard, heard);
        TensorPrimitives.ConvertSaturating<float, short>(heard, samples);
        Verdict verdict = _recognizer.Recognize(samples, samples.Length);
        (_operations, _samples) = (_operations + _recognizer.Operations, _samples + samples.Length);
        return new Trial(row, Result(verdict) with { Confidence = _recognizer.Confidence / 100.0 });
    }

    private RecognitionResult Result(Verdict verdict) => verdict switch
    {
        Verdict.Accepted when grammar.Match(Arrays.Of(_recognizer.WordCount, _recognizer.Word)) is { } match =>
            new() { Text = match.Text, Intent = match.Intent, Slots = match.Slots },
        Verdict.NoSpeech => new() { Reason = RejectionReason.NoSpeech },
        Verdict.TooLong => new() { Reason = RejectionReason.TooLong },
        _ => new() { Reason = RejectionReason.NoMatch },
    };
}
