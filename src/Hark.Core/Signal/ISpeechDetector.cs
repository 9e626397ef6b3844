using Hark.Core.Features;

namespace Hark.Core.Signal;

/// <summary>
/// Tells speech from the rest, and may mask the rest. Frames come out in order, after a bounded delay.
/// </summary>
internal interface ISpeechDetector
{
    /// <summary>The length of <see cref="Frame.PhoneCosts"/>.</summary>
    int Phones { get; }

    /// <summary>The length of <see cref="Frame.Embedding"/>.</summary>
    int EmbeddingSize => 0;

    /// <summary>
    /// Whether its mask does the job of the <see cref="NoiseSuppressor"/>. Both together take out too much.
    /// </summary>
    bool RemovesNoise => false;

    /// <summary>Takes a frame's mel energies. Read all ready frames before the next call.</summary>
    void Accept(ReadOnlySpan<float> energies);

    /// <summary>At the end of the input, readies more of the frames held back; false when none are left.</summary>
    bool Flush();

    bool TryRead(out Frame frame);

    void Reset();
}
