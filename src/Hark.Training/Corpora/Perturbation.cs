using Hark.Core.Signal;

namespace Hark.Training.Corpora;

/// <summary>Makes a recording sound as if someone else had made it somewhere else, to stretch a small corpus.</summary>
/// <param name="SpeedPercent">Tempo and pitch together, which also mimics a shorter or longer vocal tract.</param>
/// <param name="NoiseDb">How far below the speech to add noise, which also runs on at both ends; null for none.</param>
internal sealed record Perturbation(int SpeedPercent, double? NoiseDb = null)
{
    private const double MarginSeconds = 0.3;

    public float[] Apply(float[] samples, int sampleRate)
    {
        samples = Resampler.Convert(samples, 200 * SpeedPercent, 200 * 100);
        if (NoiseDb is not { } noiseDb || samples.Length == 0)
        {
            return samples;
        }

        // Seeded by the audio, so that a copy depends on nothing but its original.
        var random = new Random(samples.Length);
        float[] margin = new float[(int)(MarginSeconds * sampleRate)], noisy = [.. margin, .. samples, .. margin];
        double memory = 0.95 * random.NextDouble(), noise = 0;
        double gain =
            Loudest(samples, sampleRate / 10) * Math.Pow(10, -noiseDb / 20) * Math.Sqrt(12 * (1 - (memory * memory)));
        for (int i = 0; i < noisy.Length; i++)
        {
            noise = (memory * noise) + random.NextDouble() - 0.5;
            noisy[i] += (float)(gain * noise);
        }

        return noisy;
    }

    private static double Loudest(float[] samples, int window) =>
        samples.Chunk(window).Max(part => System.Numerics.Tensors.TensorPrimitives.StdDev<float>(part));
}
