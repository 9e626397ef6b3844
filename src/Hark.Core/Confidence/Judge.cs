using Hark.Core.Acoustics;
using Hark.Core.Features;
using Hark.Core.Search;

namespace Hark.Core.Confidence;

/// <summary>Says how likely a path is to be what was said. Never allocates. Not thread-safe.</summary>
internal sealed class Judge(FeatureReader features, IAcousticScorer scorer, int frameStride)
{
    /// <summary>The confidence in the whole path, from 0 to 1. Each word's goes to <paramref name="words"/>.</summary>
    public float Rate(DecodedPath path, Span<float> words)
    {
        using Probe.Scope timed = Probe.Time(Stage.Confidence);
        int count = 0, frames = 0;
        float behind = 0;
        foreach (ReadOnlySpan<PhoneSpan> word in path.Words)
        {
            float wordBehind = NatsBehindBestStates(word);
            int wordFrames = word[^1].End - word[0].Start;
            words[count++] = Squash(wordBehind / wordFrames);
            (behind, frames) = (behind + wordBehind, frames + wordFrames);
        }

        return frames == 0 ? 0 : Squash(behind / frames);
    }

    private static float Squash(float natsPerFrame) => 1 / (1 + MathF.Exp(1.5f * (natsPerFrame - 7)));

    private float NatsBehindBestStates(ReadOnlySpan<PhoneSpan> word)
    {
        int behind = 0;
        foreach (PhoneSpan phone in word)
        {
            behind += phone.Cost;
        }

        for (int frame = word[0].Start, least = 0; frame < word[^1].End; frame++)
        {
            if (frame == word[0].Start || frame % frameStride == 0)
            {
                scorer.SetFrame(features.Read(frame - (frame % frameStride)));
                least = scorer.LeastCost();
            }

            behind -= least;
        }

        return behind / (float)Cost.PerNat;
    }
}
