using System.Numerics.Tensors;

namespace Hark.Core.Features;

/// <summary>
/// Finds the speaker in an utterance. Talk from across the room passes for speech now and then, and would turn into
/// optional words. So a stretch at either end is left out when a pause parts it from the rest, it is well below the
/// strongest stretch, and the speech network is unsure of it. A word that merely trails off is faint, but not unsure.
/// </summary>
internal static class Foreground
{
    private const int PauseFrames = 15;

    // 8 dB, as a difference of natural logarithms.
    private const float FainterNats = 1.84f;

    private const float SureSpeech = 0.9f;

    public static void Focus(Utterance utterance)
    {
        if (utterance.PhoneCosts(0).IsEmpty)
        {
            return;
        }

        Stretch strongest = default;
        for (int at = 0; Next(utterance, ref at) is { Frames: > 0 } stretch;)
        {
            strongest = stretch.Energy > strongest.Energy ? stretch : strongest;
        }

        int first = int.MaxValue, end = 0;
        for (int at = 0; Next(utterance, ref at) is { Frames: > 0 } stretch;)
        {
            if (stretch.Level >= strongest.Level - FainterNats || stretch.Speech >= SureSpeech * stretch.Frames)
            {
                (first, end) = (Math.Min(first, stretch.First), stretch.End);
            }
        }

        if (end > 0)
        {
            utterance.Crop(
                Math.Max(first - Utterance.MarginFrames, 0), Math.Min(end + Utterance.MarginFrames, utterance.Count));
        }
    }

    /// <summary>Leaves out the speech before the first pause. False when there is none after it.</summary>
    public static bool TrySkipStretch(Utterance utterance)
    {
        int at = 0;
        Stretch skipped = Next(utterance, ref at), following = Next(utterance, ref at);
        if (following.Frames > 0)
        {
            utterance.Crop(Math.Max(following.First - Utterance.MarginFrames, skipped.End), utterance.Count);
        }

        return following.Frames > 0;
    }

    private static Stretch Next(Utterance utterance, ref int frame)
    {
        Stretch stretch = default;
        for (; frame < utterance.Count && (stretch.Frames == 0 || frame - stretch.End < PauseFrames); frame++)
        {
            if (utterance.Speech(frame) >= Utterance.SpeechThreshold)
            {
                float amplitude = MathF.Exp(TensorPrimitives.MaxNumber(utterance.LogEnergies(frame)) / 2);
                stretch = new Stretch(
                    stretch.Frames == 0 ? frame : stretch.First,
                    frame + 1,
                    stretch.Frames + 1,
                    stretch.Speech + utterance.Speech(frame),
                    stretch.Energy + amplitude);
            }
        }

        return stretch;
    }

    // Over its frames of speech, the sums of their probabilities and of the amplitudes of their strongest bands.
    private readonly record struct Stretch(int First, int End, int Frames, float Speech, float Energy)
    {
        public float Level => 2 * MathF.Log(Energy / Frames);
    }
}
