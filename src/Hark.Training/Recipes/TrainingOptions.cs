using Hark.Training.Units;

namespace Hark.Training.Recipes;

/// <summary>How the first model is made.</summary>
internal enum TrainingStart
{
    /// <summary>From an even split of each recording, realigned a few times.</summary>
    KMeans,

    /// <summary>With every state of speech the same, for Baum-Welch to tell apart.</summary>
    Flat,
}

/// <summary>
/// Everything that decides what a training run makes. Null leaves a choice to the kind of unit and the size of the
/// corpus.
/// </summary>
internal sealed record TrainingOptions(UnitOptions Units)
{
    public const int MixtureLimit = 64;

    public TrainingStart? Start { get; init; }

    /// <summary>The most Gaussians in a state. One with few frames gets fewer.</summary>
    public int? Mixtures { get; init; }

    /// <summary>The most tied states, for units with contexts.</summary>
    public int? TiedStates { get; init; }

    /// <summary>8,000 or 16,000 Hz.</summary>
    public int? SampleRate { get; init; }

    /// <summary>Whether to add faster, slower and noisier copies of the recordings.</summary>
    public bool? Augment { get; init; }
}
