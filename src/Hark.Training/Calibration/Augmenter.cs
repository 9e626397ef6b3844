using System.Numerics.Tensors;
using Hark.Core.Numerics;
using Hark.Core.Signal;
using Hark.Training.Neural;

namespace Hark.Training.Calibration;

/// <summary>
/// Makes corpus speech as hard as users' speech. Read speech in a quiet room fits a model better than any real
/// command will, and a confidence fitted to it alone would doubt them all.
/// </summary>
internal sealed class Augmenter(IReadOnlyList<float[]> noises, int sampleRate, Random random)
{
    public float[] Augment(float[] speech)
    {
        // Another speed is another voice.
        speech = Resampler.Convert(speech, sampleRate / 20 * random.Next(33, 48), 2 * sampleRate);
        speech = random.Chance(0.4) ? InRoom(speech) : speech;
        if (random.Chance(0.15))
        {
            speech = Resampler.Convert(
                Resampler.Convert(speech, sampleRate, Resampler.MinRate), Resampler.MinRate, sampleRate);
        }

        if (random.Chance(0.35))
        {
            return speech;
        }

        int before = random.Next(sampleRate);
        float[] mixed = Noise(before + speech.Length + random.Next(sampleRate));
        TensorPrimitives.Multiply(
            mixed, Loudest(speech) / Loudest(mixed) * MathF.Sqrt(random.Decibels(-24, -3)), mixed);
        TensorPrimitives.Add(mixed.AsSpan(before, speech.Length), speech, mixed.AsSpan(before));
        if (random.Chance(0.25))
        {
            AddMurmur(mixed, speech, random.Chance(0.5) ? ..before : (before + speech.Length)..);
        }

        return mixed;
    }

    public float[] Noise(int length)
    {
        float[] source = noises.Count > 0 && random.Chance(0.6)
            ? random.Pick(noises)
            : new SyntheticNoise(sampleRate, random).Next();
        int start = random.Next(source.Length);
        return Arrays.Of(length, i => source[(start + i) % source.Length]);
    }

    // A hesitation or someone else's word beside the command: a softer piece of the speech, backwards.
    private void AddMurmur(float[] mixed, float[] speech, Range where)
    {
        Span<float> gap = mixed.AsSpan(where);
        int length = Math.Min(gap.Length, speech.Length / 6), from = random.Next(speech.Length - length);
        float gain = MathF.Sqrt(random.Decibels(-15, -3));
        for (int i = 0, at = random.Next(gap.Length - length); i < length; i++)
        {
            gap[at + i] += gain * speech[from + length - i];
        }
    }

    // Scattered echoes that die away.
    private float[] InRoom(float[] speech)
    {
        const int Echoes = 150;
        int longest = (int)(sampleRate * random.Between(0.15, 0.6));
        float level = random.Between(0.05, 0.25);
        float[] heard = [.. speech, .. new float[longest]];
        for (int i = 0; i < Echoes; i++)
        {
            int delay = random.Next(20, longest);
            float gain = level * (float)random.NextGaussian() * MathF.Pow(0.01f, delay / (float)longest);
            TensorPrimitives.MultiplyAdd(speech, gain, heard.AsSpan(delay, speech.Length), heard.AsSpan(delay));
        }

        return heard;
    }

    private static float Loudest(float[] samples) => 1 + samples.Chunk(2048).Max(chunk => TensorPrimitives.Norm(chunk));
}
