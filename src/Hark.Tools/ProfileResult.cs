using Hark.Tools.Profiling;

namespace Hark.Training;

/// <summary>Where a recognizer's time went on this device. Immutable.</summary>
public sealed class ProfileResult
{
    internal ProfileResult(Profile profile)
    {
        AudioDuration = TimeSpan.FromSeconds(profile.Figures["audio_s"]);
        RealTimeFactor = profile.Figures["real_time_factor"];
        WorstFrame = TimeSpan.FromMilliseconds(profile.Figures["frame_worst_ms"]);
        WorstResult = TimeSpan.FromMilliseconds(profile.Figures["result_worst_ms"]);
        Stages = profile.Stages.ToDictionary(stage => stage.Key, stage => TimeSpan.FromSeconds(stage.Value));
    }

    /// <summary>The length of all the recordings.</summary>
    public TimeSpan AudioDuration { get; }

    /// <summary>The CPU time of the whole process meanwhile, over <see cref="AudioDuration"/>.</summary>
    public double RealTimeFactor { get; }

    /// <summary>The longest that a frame of audio took.</summary>
    public TimeSpan WorstFrame { get; }

    /// <summary>The longest wait for a result, once its utterance had ended.</summary>
    public TimeSpan WorstResult { get; }

    /// <summary>The time in each stage, by the names that <c>hark profile</c> shows.</summary>
    public IReadOnlyDictionary<string, TimeSpan> Stages { get; }
}
