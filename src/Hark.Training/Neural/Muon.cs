using System.Numerics.Tensors;

namespace Hark.Training.Neural;

/// <summary>
/// Muon (Jordan and others, 2024) for one matrix of weights: the averaged gradient is made nearly orthogonal, so that a
/// step goes equally far in every direction that it knows.
/// </summary>
internal sealed class Muon(int rows, int columns)
{
    private const float Memory = 0.95f;

    // The published Newton-Schulz iteration, X = aX + X(bS + cS²) with S = XᵀX, draws each singular value toward 1.
    private const float A = 3.4445f, B = -4.775f, C = 2.0315f;
    private const int Iterations = 5;

    // A step is then about as long as Adam's at the same rate.
    private readonly float _length = 0.2f * MathF.Sqrt(Math.Max(rows, columns));

    private readonly float[] _mean = new float[rows * columns];
    private readonly float[] _square = new float[columns * columns], _factor = new float[columns * columns];
    private float[] _step = new float[rows * columns], _next = new float[rows * columns];

    public void Step(Span<float> weights, ReadOnlySpan<float> gradient, float rate, float decay)
    {
        TensorPrimitives.MultiplyAdd(_mean, Memory, gradient, _mean);
        TensorPrimitives.Add(_mean, 1e-10f, _mean);
        TensorPrimitives.MultiplyAdd(_mean, Memory, gradient, _step);
        TensorPrimitives.Multiply(_step, 1 / TensorPrimitives.Norm(_step), _step);
        for (int i = 0; i < Iterations; i++, (_step, _next) = (_next, _step))
        {
            Array.Clear(_square);
            Matrix.MultiplyAdd(_step, transposeA: true, _step, _square, columns);
            TensorPrimitives.Multiply(_square, B / C, _factor);
            Matrix.MultiplyAdd(_square, transposeA: false, _square, _factor, columns);
            TensorPrimitives.Multiply(_factor, C, _factor);
            TensorPrimitives.Multiply(_step, A, _next);
            Matrix.MultiplyAdd(_step, transposeA: false, _factor, _next, columns);
        }

        TensorPrimitives.Multiply(weights, 1 - (rate * decay), weights);
        TensorPrimitives.MultiplyAdd(_step, -rate * _length, weights, weights);
    }
}
