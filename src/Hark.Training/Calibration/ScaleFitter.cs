using System.Numerics.Tensors;
using Hark.Core.Confidence;
using Hark.Training.Neural;

namespace Hark.Training.Calibration;

/// <summary>The evidence for a guess, and whether the guess was right.</summary>
internal readonly record struct Verdict(Evidence Evidence, bool IsRight);

/// <summary>Fits a <see cref="Scale"/> by maximum likelihood, which is what makes its output a probability.</summary>
internal static class ScaleFitter
{
    private const int Updates = 6000, BatchSize = 128, Linear = Scale.LinearWeights;
    private const float Rate = 0.02f, Shrinkage = 2e-4f;

    public static Scale Fit(IReadOnlyList<Verdict> verdicts, int units, Random random)
    {
        float[][] rows = [.. verdicts.Select(verdict => Many.Of(Evidence.Count, i => verdict.Evidence[i]))];
        float[] means = Many.Of(Evidence.Count, i => rows.Average(row => row[i]));
        float[] spreads = Many.Of(
            Evidence.Count, i => MathF.Sqrt(rows.Average(row => (row[i] - means[i]) * (row[i] - means[i]))));
        float[] scales = Array.ConvertAll(spreads, spread => spread > 1e-4 ? 1 / spread : 0);
        foreach (float[] row in rows)
        {
            TensorPrimitives.Subtract(row, means, row);
            TensorPrimitives.Multiply(row, scales, row);
        }

        var scale = new Scale(
            Many.Of(Linear + (units * Scale.UnitWeights), i => i < Linear ? 0 : 0.2f * (float)random.NextGaussian()));
        float[] weights = scale.Weights, gradient = new float[weights.Length], squares = new float[weights.Length];
        for (int update = 0; update < Updates; update++)
        {
            TensorPrimitives.Multiply(weights, Shrinkage * BatchSize, gradient);
            for (int n = 0; n < BatchSize; n++)
            {
                int pick = random.Next(rows.Length);
                AddGradient(scale, rows[pick], verdicts[pick].IsRight, gradient);
            }

            // RMSProp, with a rate that falls to zero.
            for (int i = 0; i < weights.Length; i++)
            {
                squares[i] = float.Lerp(squares[i], gradient[i] * gradient[i], Math.Max(0.01f, 1f / (update + 1)));
                weights[i] -= Rate * (1 - (update / (float)Updates)) * gradient[i] / MathF.Sqrt(squares[i] + 1e-8f);
            }
        }

        // The standardizing is folded into the weights.
        for (int at = 0; at < weights.Length; at += at == 0 ? Linear : Scale.UnitWeights)
        {
            Span<float> clues = weights.AsSpan(at + 1, Evidence.Count);
            TensorPrimitives.Multiply(clues, scales, clues);
            weights[at] -= TensorPrimitives.Dot(clues, means);
        }

        return scale;
    }

    private static void AddGradient(Scale scale, float[] row, bool isRight, float[] gradient)
    {
        void Add(int at, float error)
        {
            gradient[at] += error;
            TensorPrimitives.MultiplyAdd(row, error, gradient.AsSpan(at + 1, row.Length), gradient.AsSpan(at + 1));
        }

        float error = scale.Weigh(row) - (isRight ? 1 : 0);
        Add(0, error);
        for (int unit = Linear; unit < gradient.Length; unit += Scale.UnitWeights)
        {
            float output = MathF.Tanh(Scale.Sum(scale.Weights.AsSpan(unit), row));
            gradient[unit + Linear] += error * output;
            Add(unit, error * scale.Weights[unit + Linear] * (1 - (output * output)));
        }
    }
}
