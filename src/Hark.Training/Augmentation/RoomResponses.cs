using System.Numerics.Tensors;

namespace Hark.Training.Augmentation;

/// <summary>Impulse responses whose direct sound comes at once, so that a room moves no label.</summary>
internal static class RoomResponses
{
    private const int LeadSamples = 16, DirectSamples = 56;

    /// <summary>A measured response, as it might be a little nearer or further away.</summary>
    public static float[] Vary(float[] measured, Random random)
    {
        float[] response = measured[Math.Max(TensorPrimitives.IndexOfMaxMagnitude<float>(measured) - LeadSamples, 0)..];
        Span<float> echoes = response.AsSpan(Math.Min(DirectSamples, response.Length));
        TensorPrimitives.Multiply(echoes, MathF.Sqrt(random.Decibels(-3, 5)), echoes);
        return response;
    }

    /// <summary>A few early reflections, then noise that dies away, its high frequencies first.</summary>
    public static float[] Invent(int sampleRate, Random random)
    {
        float[] response = new float[Convolver.Taps];
        float fall = MathF.Log(1000) / (random.LogBetween(0.2, 1.0) * sampleRate), highFall = random.Between(1, 1.8);
        float smoothing = random.Between(0.1, 0.5), buildUp = random.Between(0.005, 0.04) * sampleRate, low = 0;
        for (int i = (int)(random.Between(0.002, 0.01) * sampleRate); i < response.Length; i++)
        {
            float density = Math.Min(1, 0.02f + (i * i / (buildUp * buildUp)));
            float white = random.Chance(density) ? (float)random.NextGaussian() / MathF.Sqrt(density) : 0;
            low += smoothing * (white - low);
            response[i] = (low * MathF.Exp(-fall * i)) + ((white - low) * MathF.Exp(-fall * highFall * i));
        }

        response[0] = TensorPrimitives.Norm<float>(response) * MathF.Sqrt(random.Decibels(-11, 6));
        return response;
    }
}
