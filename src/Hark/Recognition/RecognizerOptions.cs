using System.Collections.ObjectModel;
using Hark.Core.Endpointing;

namespace Hark;

/// <summary>Settings that are fixed when a <see cref="Recognizer"/> is made.</summary>
public sealed record RecognizerOptions
{
    internal const int AlternativesLimit = 100;
    internal const double SecondsLimit = 150;

    /// <summary>The rate of the samples that will be pushed, 8,000 to 192,000 Hz. Files bring their own.</summary>
    public int SampleRate { get; init; } = 16000;

    /// <summary>The least confidence that is accepted, 0 to 1. Zero accepts the best sentence, however poor.</summary>
    public double Threshold { get; init; } = 0.3;

    /// <summary>Thresholds that take the place of <see cref="Threshold"/> for some intents, by name.</summary>
    public IReadOnlyDictionary<string, double> IntentThresholds { get; init; } =
        ReadOnlyDictionary<string, double>.Empty;

    /// <summary>
    /// When there are any, a command that no button marks counts only after one of them: in the same breath, or within
    /// six seconds.
    /// </summary>
    public IReadOnlyList<WakePhrase> WakePhrases { get; init; } = [];

    /// <summary>The pause that ends a command after which no word can come, 0.1 to 10 seconds.</summary>
    public double FinishedPauseSeconds { get; init; } = 0.18;

    /// <summary>The pause that ends a command which more words could extend, 0.1 to 10 seconds.</summary>
    public double ExtensiblePauseSeconds { get; init; } = 0.7;

    /// <summary>The pause that ends the mere start of a command, 0.1 to 10 seconds.</summary>
    public double UnfinishedPauseSeconds { get; init; } = 1.5;

    /// <summary>How many runners-up with other meanings to look for, 0 to 100. Looking costs a second search.</summary>
    public int Alternatives { get; init; }

    /// <summary>The longest utterance, 1 to 150 seconds, not counting long silences. It sizes the buffers.</summary>
    public double MaxSeconds { get; init; } = 60;

    internal Pauses Pauses => new(FinishedPauseSeconds, ExtensiblePauseSeconds, UnfinishedPauseSeconds, Foreign: 0.4);

    internal double LeastThreshold { get; private init; }

    internal double ThresholdOf(string? intent) =>
        intent is not null && IntentThresholds.TryGetValue(intent, out double own) ? own : Threshold;

    /// <summary>
    /// A copy that is known to be in range, and that no later change to the caller's collections reaches.
    /// </summary>
    internal RecognizerOptions Validated()
    {
        ArgumentNullException.ThrowIfNull(IntentThresholds);
        ArgumentNullException.ThrowIfNull(WakePhrases);
        double least = Threshold;
        foreach (double threshold in IntentThresholds.Values)
        {
            Require(threshold is >= 0 and <= 1, nameof(IntentThresholds), threshold);
            least = Math.Min(least, threshold);
        }

        Require(FinishedPauseSeconds is >= 0.1 and <= 10, nameof(FinishedPauseSeconds), FinishedPauseSeconds);
        Require(ExtensiblePauseSeconds is >= 0.1 and <= 10, nameof(ExtensiblePauseSeconds), ExtensiblePauseSeconds);
        Require(UnfinishedPauseSeconds is >= 0.1 and <= 10, nameof(UnfinishedPauseSeconds), UnfinishedPauseSeconds);
        Require(SampleRate is >= 8000 and <= 192_000, nameof(SampleRate), SampleRate);
        Require(Threshold is >= 0 and <= 1, nameof(Threshold), Threshold);
        Require(Alternatives is >= 0 and <= AlternativesLimit, nameof(Alternatives), Alternatives);
        Require(MaxSeconds is >= 1 and <= SecondsLimit, nameof(MaxSeconds), MaxSeconds);
        var thresholds = new Dictionary<string, double>(IntentThresholds);
        return this with { IntentThresholds = thresholds, LeastThreshold = least };
    }

    private static void Require(bool inRange, string name, double value)
    {
        if (!inRange)
        {
            throw new ArgumentOutOfRangeException(name, value, $"{name} is outside its documented range.");
        }
    }
}
