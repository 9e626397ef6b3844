using Hark.Phonetics.Diphones;

namespace Hark.Tools.Synthesis;

/// <summary>
/// Joins a voice's diphones as a plan says, by pitch-synchronous overlap-add. It adds no intonation or rhythm: it is
/// for hearing what a reduction costs.
/// </summary>
internal static class DiphoneSynthesizer
{
    public const int MaxDiphones = 20_000;

    public static void RequireWithinLimit(IReadOnlyList<Diphone> text)
    {
        if (text.Count > MaxDiphones)
        {
            throw new HarkException(null, $"the text has more than the limit of {MaxDiphones} diphones.");
        }
    }

    /// <summary>The samples of a text's diphones, at <see cref="PitchMarks.SampleRate"/>.</summary>
    public static float[] Say(IReadOnlyList<Diphone> text, DiphonePlan plan, DiphoneVoice voice)
    {
        RequireWithinLimit(text);
        var grains = new List<Grain>();
        for (int i = 0; i < text.Count; i++)
        {
            (PlanAction action, Diphone first, Diphone second) = plan[text[i]];
            if (action != PlanAction.Stretch)
            {
                // The halves on both sides of a stretched diphone are doubled to fill its place.
                Add(voice.FirstHalf(first) ?? throw NeverSaid(first.Left), IsStretched(i - 1));
                Add(voice.SecondHalf(second) ?? throw NeverSaid(second.Right), IsStretched(i + 1));
            }
        }

        return OverlapAdd(grains);

        bool IsStretched(int i) => i >= 0 && i < text.Count && plan[text[i]].Action == PlanAction.Stretch;

        void Add(List<Grain> half, bool doubled) => grains.AddRange(doubled ? Doubled(half) : half);

        HarkException NeverSaid(byte phoneme) =>
            new(null, $"the recordings never hold the phoneme \"{plan.Phonemes.Name(phoneme)}\".");
    }

    /// <summary>Twice as long at the same pitch.</summary>
    public static IEnumerable<Grain> Doubled(List<Grain> grains)
    {
        for (int i = 0; i < grains.Count; i++)
        {
            // Noise that is repeated at once takes on a pitch, so its copy comes from further off.
            Grain distant = grains[(i + (grains.Count / 2)) % grains.Count];
            yield return grains[i];
            yield return grains[i].IsVoiced || distant.IsVoiced ? grains[i] : distant;
        }
    }

    /// <summary>Sets each grain a period after the last, and fades from each pulse to the next.</summary>
    public static float[] OverlapAdd(IReadOnlyList<Grain> grains)
    {
        float[] output = new float[grains.Sum(grain => grain.Period)];
        for (int i = 0, at = 0; i < grains.Count; at += grains[i++].Period)
        {
            int period = grains[i].Period;
            for (int offset = 0; offset < period; offset++)
            {
                float rising = 0.5f - (0.5f * MathF.Cos(MathF.PI * offset / period));
                float next = i + 1 < grains.Count ? Sample(grains[i + 1], offset - period) : 0;
                output[at + offset] = ((1 - rising) * Sample(grains[i], offset)) + (rising * next);
            }
        }

        return output;

        static float Sample(Grain grain, int offset) =>
            (uint)(grain.Centre + offset) < (uint)grain.Samples.Length ? grain.Samples[grain.Centre + offset] : 0;
    }
}
