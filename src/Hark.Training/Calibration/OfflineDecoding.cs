using Hark.Recognition;
using static Hark.Training.Estimation.Trellis;

namespace Hark.Training.Calibration;

/// <summary>Drives a recognizer by hand, to hear a recording once and search it for one thing after another.</summary>
internal static class OfflineDecoding
{
    public static Recognizer NewRecognizer(Model model) =>
        new(model, SearchSpace.Of(Sentence([]), model)!, new() { SampleRate = model.Acoustics.Features.SampleRate });

    /// <summary>
    /// Stores the samples as the recognizer's utterance. False when they hold no speech, or too much.
    /// </summary>
    public static bool Hear(Recognizer recognizer, ReadOnlySpan<float> samples)
    {
        recognizer.Reset();
        recognizer.Push(samples);
        recognizer.Flush();
        return recognizer.InSpeech && !recognizer.Utterance.Overflowed;
    }

    /// <summary>Leaves the transcript's path in the recognizer's decoder. False when it does not fit.</summary>
    public static bool Align(Recognizer recognizer, ReadOnlySpan<float> samples, string text) =>
        SearchSpace.Of(Sentence(Words(text)), recognizer.Model) is { } space && Hear(recognizer, samples)
            && recognizer.Decoder.FindBest(space);

    public static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
