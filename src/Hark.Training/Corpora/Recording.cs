namespace Hark.Training.Corpora;

/// <summary>A recording as feature vectors, with what was said. Immutable.</summary>
/// <param name="Row">Where it came from.</param>
/// <param name="Words">The transcript.</param>
/// <param name="Features">[frame, dimension].</param>
/// <param name="IsSpeech">The speech detector's view of each frame.</param>
internal sealed record Recording(ManifestRow Row, string[] Words, float[] Features, bool[] IsSpeech)
{
    /// <summary>The length of the audio, long silences included.</summary>
    public double Seconds { get; init; }

    /// <summary>Whether this is a perturbed copy, which is trained on but never counted or named.</summary>
    public bool IsCopy { get; init; }

    public int Frames => IsSpeech.Length;

    public int Dimensions { get; } = Features.Length / IsSpeech.Length;

    public ReadOnlySpan<float> this[int frame] => Features.AsSpan(frame * Dimensions, Dimensions);
}
