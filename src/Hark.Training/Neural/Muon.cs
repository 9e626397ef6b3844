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

    // A wide matrix is worked on as its transpose, whose S is smaller.
    private readonly int _side = Math.Min(rows, columns);
    private readonly float[] _square = new float[Math.Min(rows, columns) * Math.Min(rows, columns)];
    private readonly float[] _factor = new float[Math.Min(rows, columns) * Math.Min(rows, columns)];
    private readonly Matrix _left = new(), _right = new();
    private float[] _step = new float[rows * columns], _next = new float[rows * columns];

    /// <summary>All that it remembers from one step to the next.</summary>
    public float[] Momentum { get; } = new float[rows * columns];

    public void Step(Span<float> weights, ReadOnlySpan<float> gradient, float rate, float decay)
    {
        TensorPrimitives.MultiplyAdd(Momentum, Memory, gradient, Momentum);
        TensorPrimitives.Add(Momentum, 1e-10f, Momentum);
        TensorPrimitives.MultiplyAdd(Momentum, Memory, gradient, _step);
        TensorPrimitives.Multiply(_step, 1 / MathF.Sqrt((float)SumOfSquares(_step)), _step);
        TransposeIfWide(columns);
        for (int i = 0; i < Iterations; i++, (_step, _next) = (_next, _step))
        {
            Array.Clear(_square);
            _right.SetColumns(_step, _side).MultiplyAdd(_right, _square);
            TensorPrimitives.Multiply(_square, B / C, _factor);
            _right.SetColumns(_square, _side).MultiplyAdd(_right, _factor);
            TensorPrimitives.Multiply(_factor, C, _factor);
            TensorPrimitives.Multiply(_step, A, _next);
            _left.SetRows(_step, _side).MultiplyAdd(_right.SetColumns(_factor, _side), _next);
        }

        TransposeIfWide(rows);
        TensorPrimitives.Multiply(weights, 1 - (rate * decay), weights);
        TensorPrimitives.MultiplyAdd(_step, -rate * _length, weights, weights);
    }

    // The library's sum depends on where the array lies in memory, and a seed would then not fix the result.
    private static double SumOfSquares(ReadOnlySpan<float> values)
    {
        double sum = 0;
        foreach (float value in values)
        {
            sum += value * value;
        }

        return sum;
    }

    private void TransposeIfWide(int columnsNow)
    {
        if (rows < columns)
        {
            Matrix.Transpose(_step, columnsNow, _next);
            (_step, _next) = (_next, _step);
        }
    }
}
