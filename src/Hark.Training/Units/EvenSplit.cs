using Hark.Training.Corpora;
using Hark.Training.Estimation;

namespace Hark.Training.Units;

/// <summary>The first guess at a recording's passage, made with no model: the start of segmental k-means.</summary>
internal static class EvenSplit
{
    // A shorter gap in the speech is more likely a stop's closure than a pause.
    private const int LeastPauseFrames = 20;

    /// <summary>Gives the states of the transcript equal shares of the speech, and the fillers all the rest.</summary>
    public static Passage Of(Recording recording, Inventory units)
    {
        int[] states = [.. recording.Words.SelectMany(word => units.Spell(word)[0]).SelectMany(units.SlotsOf)];
        int[] speech = [.. SpeechFrames(recording.IsSpeech)];
        var visits = new List<Visit>();
        for (int i = 0; i < states.Length; i++)
        {
            int first = (int)((long)i * speech.Length / states.Length);
            int end = (int)((i + 1L) * speech.Length / states.Length);
            visits.AddRange(speech[first..Math.Max(end, first + 1)].Select(
                (frame, n) => new Visit(states[i], frame, 1, n == 0 ? 0 : 1)));
        }

        // A recording that was trimmed to its speech still has its quietest frames at the ends.
        IEnumerable<int> quiet =
            Enumerable.Range(0, recording.Frames).Except(speech).DefaultIfEmpty(recording.Frames - 1);
        visits.AddRange(quiet.SelectMany(
            _ => Enumerable.Range(0, Inventory.FillerSlots), (frame, state) => new Visit(state, frame, 1, 0.8f)));
        return new Passage(0, [.. visits], []);
    }

    private static IEnumerable<int> SpeechFrames(bool[] isSpeech)
    {
        for (int frame = 0, last = -LeastPauseFrames; frame < isSpeech.Length; frame++)
        {
            if (isSpeech[frame])
            {
                for (int filled = frame - last < LeastPauseFrames ? last + 1 : frame; filled <= frame; filled++)
                {
                    yield return filled;
                }

                last = frame;
            }
        }
    }
}
