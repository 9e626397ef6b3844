namespace Hark.Tools.Nano;

/// <summary>How a bundle trades accuracy for work and memory.</summary>
internal sealed record BundleOptions
{
    /// <summary>With these, ten words take under 32 KB.</summary>
    public const int GaussiansPerWord = 15, LeastGaussians = 150;

    /// <summary>Gaussians beyond this many are merged. Null goes by the number of words.</summary>
    public int? MostGaussians { get; init; }

    /// <summary>
    /// One frame in this many is analysed and scored, 1 to 4. The search still steps through them all.
    /// </summary>
    public int Stride { get; init; } = 3;

    /// <summary>Tokens this many nats behind the best are dropped.</summary>
    public double Beam { get; init; } = 110;

    /// <summary>The longest speech, margins included. A recording may be twice as long.</summary>
    public double SpeechSeconds { get; init; } = 2;

    /// <summary>The least confidence that is accepted, 0 to 1.</summary>
    public double Threshold { get; init; } = 0.5;
}
