using System.Numerics.Tensors;
using Hark.Core.Features;
using Hark.Core.Numerics;

namespace Hark.Training.Neural;

/// <summary>
/// Gives back the frames that words have taken from the pauses beside them. A speech network's rare states fit a pause
/// or a breath better than its common silence does, so with each teacher the words would reach further.
/// </summary>
internal static class PauseEdges
{
    // In decibels: a frame is silent this near the recording's floor, or this far below its peak.
    private const float NearFloor = 5, Inaudible = 48;

    // A sound this far below the peak is no part of a state that has already lasted so many frames.
    private const float Faint = 25;
    private const int LongFrames = 8;

    /// <summary>Trims the words in place. Each keeps its states.</summary>
    public static void Trim(Labels labels, float[] samples, FeatureOptions teacher, ushort silence)
    {
        ushort[] states = labels.States;
        float[] levels = Arrays.Of(states.Length, frame => Level(samples, frame, teacher));
        float peak = levels.Max(), floor = levels.Order().ElementAt(levels.Length / 20);
        int Trim(int edge, int inwards)
        {
            bool Lasts(int frames) =>
                (uint)(edge + (frames * inwards)) < states.Length && states[edge + (frames * inwards)] == states[edge];
            bool isAtPause = (uint)(edge - inwards) >= states.Length || states[edge - inwards] == silence;
            for (; isAtPause && Lasts(1)
                && levels[edge] < (Lasts(LongFrames) ? peak - Faint : Math.Max(floor + NearFloor, peak - Inaudible));
                edge += inwards)
            {
                states[edge] = silence;
            }

            return edge;
        }

        foreach (ref Range word in labels.Words.AsSpan())
        {
            word = Trim(word.Start.Value, 1)..(Trim(word.End.Value - 1, -1) + 1);
        }
    }

    // Of the differences between samples, in which a weak "f" stands out from a hum.
    private static float Level(float[] samples, int frame, FeatureOptions teacher)
    {
        int start = Math.Max(Math.Min(frame * teacher.HopSamples, samples.Length - teacher.WindowSamples), 0);
        ReadOnlySpan<float> window = samples.AsSpan(start, Math.Min(teacher.WindowSamples, samples.Length));
        return 20 * MathF.Log10(TensorPrimitives.Distance(window[1..], window[..^1]) + 1e-3f);
    }
}
