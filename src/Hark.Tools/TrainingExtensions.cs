using Hark.IO.Audio;
using Hark.Tools.Evaluation;
using Hark.Tools.Profiling;
using Hark.Training.Adaptation;
using Hark.Training.Corpora;

namespace Hark.Training;

/// <summary>
/// What <c>hark adapt</c>, <c>hark evaluate</c> and <c>hark profile</c> do. A manifest is a table of recordings with
/// the columns <c>audio</c> and <c>text</c>, and perhaps <c>intent</c> and <c>slots</c>.
/// </summary>
public static class TrainingExtensions
{
    /// <summary>Fits a model to a voice or a microphone, from transcribed recordings, on all cores.</summary>
    /// <exception cref="HarkException">The manifest is faulty, or none of its recordings can be used.</exception>
    public static TrainingResult Adapt(this Model model, string manifest)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(manifest);
        List<string> warnings = [];
        var log = new TrainingLog(manifest, warn: warnings.Add);
        var adapter = new Adapter(model, AdaptationMethods.Both, new Workers(), log);
        return new TrainingResult(adapter.Adapt(Manifest.Read(manifest)).Bytes, phrases: null, warnings);
    }

    /// <summary>Recognizes each recording. One with no text and no intent must be rejected.</summary>
    /// <exception cref="HarkException">The manifest is faulty, or a recording cannot be read.</exception>
    public static EvaluationResult Evaluate(this Recognizer recognizer, string manifest)
    {
        ArgumentNullException.ThrowIfNull(recognizer);
        ArgumentNullException.ThrowIfNull(manifest);
        Trial[] trials = [.. Manifest.Read(manifest).Select(row => new Trial(row, recognizer.Recognize(row.Audio)))];
        return new EvaluationResult(new Scorecard(trials));
    }

    /// <summary>
    /// Times the recognition of audio files, fed a frame at a time as a microphone would. Outside Native AOT, the first
    /// call also times the compiling of Hark's code.
    /// </summary>
    /// <exception cref="HarkException">A file cannot be read as audio.</exception>
    public static ProfileResult Profile(this Recognizer recognizer, params IEnumerable<string> paths)
    {
        ArgumentNullException.ThrowIfNull(recognizer);
        ArgumentNullException.ThrowIfNull(paths);
        var profiler = new Profiler(recognizer, TimeProvider.System);
        try
        {
            foreach (string path in paths)
            {
                using var audio = AudioReader.Open(path);
                profiler.Measure(path, audio.SampleRate, audio.Read);
            }
        }
        finally
        {
            recognizer.Reset();
        }

        return new ProfileResult(profiler.Summarize());
    }
}
