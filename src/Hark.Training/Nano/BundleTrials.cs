using System.Numerics.Tensors;
using Hark.Audio;
using Hark.Core.Features;
using Hark.Nano;
using Hark.Training.Evaluation;

namespace Hark.Training.Nano;

/// <summary>Tries a bundle on recordings with the very code that runs on a board, and counts its work.</summary>
internal sealed class BundleTrials(CompiledBundle bundle, Grammar grammar)
{
    private readonly NanoRecognizer _recognizer = new(bundle.Words);
    private long _operations, _samples;

    /// <summary>For each second of all the audio so far.</summary>
    public long OperationsPerSecond => _operations * _recognizer.SampleRate / Math.Max(_samples, 1);

    public Trial Run(ManifestRow row, AudioReader audio)
    {
        float[] heard = Resampler.Convert(audio.ReadToEnd(), audio.SampleRate, _recognizer.SampleRate);
        short[] samples = new short[heard.Length];
        TensorPrimitives.Round<float>(heard, heard);
        TensorPrimitives.ConvertSaturating<float, short>(heard, samples);
        Verdict verdict = _recognizer.Recognize(samples, samples.Length);
        (_operations, _samples) = (_operations + _recognizer.Operations, _samples + samples.Length);
        return new Trial(row, Result(verdict) with { Confidence = _recognizer.Confidence / 100.0 });
    }

    private RecognitionResult Result(Verdict verdict) => verdict switch
    {
        Verdict.Accepted when grammar.Match(Many.Of(_recognizer.WordCount, _recognizer.Word)) is { } match =>
            new() { Text = match.Text, Intent = match.Intent, Slots = match.Slots },
        Verdict.NoSpeech => new() { Reason = RejectionReason.NoSpeech },
        Verdict.TooLong => new() { Reason = RejectionReason.TooLong },
        _ => new() { Reason = RejectionReason.NoMatch },
    };
}
