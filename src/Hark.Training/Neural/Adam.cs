using System.Numerics;
using Hark.Core.Numerics;

namespace Hark.Training.Neural;

/// <summary>AdamW (Loshchilov and Hutter, 2019) for a whole number of vectors of parameters.</summary>
internal sealed class Adam(int count)
{
    private const float MeanMemory = 0.9f, SquareMemory = 0.99f;

    /// <summary>All that it remembers from one step to the next: the gradient's means, then its mean squares.</summary>
    public float[] Moments { get; } = new float[2 * count];

    public void Step(Span<float> parameters, Span<float> gradient, float rate, float decay)
    {
        Span<Vector<float>> values = Simd.Vectors(parameters), slope = Simd.Vectors(gradient);
        Span<Vector<float>> mean = Simd.Vectors(Moments.AsSpan(0, count)), square = Simd.Vectors(Moments.AsSpan(count));
        for (int i = 0; i < values.Length; i++)
        {
            // The tiny terms keep the averages of unused weights out of the slow denormal range.
            mean[i] = (mean[i] * MeanMemory) + (slope[i] * (1 - MeanMemory)) + new Vector<float>(1e-20f);
            square[i] = (square[i] * SquareMemory) + (slope[i] * slope[i] * (1 - SquareMemory))
                + new Vector<float>(1e-10f);
            values[i] -= ((mean[i] / Vector.SquareRoot(square[i])) + (values[i] * decay)) * rate;
        }
    }
}
