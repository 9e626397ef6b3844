
namespace Hark.Training.Augmentation;

/// <summary>
/// Where a speaker is heard. A level is in decibels below the speaker, and compares the loudest 128 ms of each.
/// </summary>
internal sealed record Ambience
{
    /// <summary>Whether the speaker is across a room from the microphone.</summary>
    public bool IsFar { get; init; }

    /// <summary>The level of the noise, or null for none.</summary>
    public float? NoiseBelow { get; init; }

    /// <summary>How many other people talk.</summary>
    public int Talkers { get; init; }

    /// <summary>The level of all of them together.</summary>
    public float TalkBelow { get; init; }

    public bool IsTalkFar { get; init; }

    /// <summary>Whether the talk is only remarks, which come and go once the speaker has begun.</summary>
    public bool IsTalkFitful { get; init; }

    /// <summary>How far the loudest sample would pass full scale, as a factor; below 1, nothing is clipped.</summary>
    public float Peak { get; init; } = 0.5f;

    /// <summary>
    /// Any place where a device might stand. A fifth are close and quiet, because only there are the fine differences
    /// between sounds to be learned; few are so bad that the words could only be guessed.
    /// </summary>
    public static Ambience Draw(Random random)
    {
        (int talkers, bool isFitful) = random.NextDouble() switch
        {
            < 0.18 => (1, false),
            < 0.29 => (random.Next(2, 10), false),
            < 0.35 => (1, true),
            _ => (0, false),
        };
        (bool isSteady, bool isFar) = (talkers > 0 && !isFitful, random.Chance(talkers > 0 ? 0.18 : 0.36));
        return new Ambience
        {
            IsFar = isFar,
            NoiseBelow = !random.Chance(isSteady ? 0.25 : isFitful ? 0.8 : isFar ? 0.7 : 0.53) ? null
                : isSteady || isFar ? random.Between(9, 28) : random.Between(2, 22),
            Talkers = talkers,
            TalkBelow = random.Chance(0.75) ? random.Between(isFitful ? 6 : 8, 15) : random.Between(15, 25),
            IsTalkFitful = isFitful,
            IsTalkFar = random.Chance(talkers > 1 ? 0.4 : 0.85),
            Peak = random.Chance(0.1) ? random.LogBetween(1.5, 16) : random.LogBetween(0.008, 1),
        };
    }
}
