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

    /// <summary>How many runners-up with other meanings to look for, 0 to 100. Looking costs a second search.</summary>
    public int Alternatives { get; init; }

    /// <summary>The longest utterance, 1 to 150 seconds, not counting long silences. It sizes the buffers.</summary>
    public double MaxSeconds { get; init; } = 60;

    internal void Validate()
    {
        Require(SampleRate is >= 8000 and <= 192_000, nameof(SampleRate), SampleRate);
        Require(Threshold is >= 0 and <= 1, nameof(Threshold), Threshold);
        Require(Alternatives is >= 0 and <= AlternativesLimit, nameof(Alternatives), Alternatives);
        Require(MaxSeconds is >= 1 and <= SecondsLimit, nameof(MaxSeconds), MaxSeconds);
    }

    private static void Require(bool inRange, string name, double value)
    {
        if (!inRange)
        {
            throw new ArgumentOutOfRangeException(name, value, $"{name} is outside its documented range.");
        }
    }
}
