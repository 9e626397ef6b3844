using System.Numerics.Tensors;
using Hark.Core.Confidence;
using Hark.Core.Numerics;
using Hark.Training.Augmentation;
using Hark.Training.Corpora;

namespace Hark.Training.Calibration;

/// <summary>The features of a guess, whether the guess was right, and how much it counts.</summary>
internal sealed record ConfidenceExample(float[] Features, bool IsRight, float Weight = 1);

/// <summary>
/// Fits a <see cref="LogisticModel"/> by maximum likelihood, which is what makes its output a probability.
/// </summary>
internal static class LogisticModelFitter
{
    private const int Updates = 12000, BatchSize = 128, Members = 4;
    private const float Rate = 0.02f, Shrinkage = 2e-4f;

    /// <summary>
    /// The mean log odds of a few fits, each of so many units. One alone is erratic where examples are few.
    /// </summary>
    public static LogisticModel Fit(IReadOnlyList<ConfidenceExample> examples, int units, Random random)
    {
        (int[] seeds, int linear) = (Arrays.Of(Members, _ => random.Next()), 1 + examples[0].Features.Length);
        float[][] members = new Workers().Map(Members, i => FitOne(examples, units, new Random(seeds[i])).Weights);
        return new LogisticModel(
        [
            .. Enumerable.Range(0, linear).Select(i => members.Average(weights => weights[i])),
            .. members.SelectMany(weights => weights[linear..].Chunk(linear + 1))
                .SelectMany(unit => unit[..^1].Append(unit[^1] / Members)),
        ]);
    }

    private static LogisticModel FitOne(IReadOnlyList<ConfidenceExample> examples, int units, Random random)
    {
        float[][] rows = [.. examples.Select(example => example.Features.ToArray())];
        int count = rows[0].Length, linear = 1 + count;
        float[] means = Arrays.Of(count, i => rows.Average(row => row[i]));
        float[] spreads = Arrays.Of(
            count, i => MathF.Sqrt(rows.Average(row => (row[i] - means[i]) * (row[i] - means[i]))));
        float[] scales = Array.ConvertAll(spreads, spread => spread > 1e-4 ? 1 / spread : 0);
        foreach (float[] row in rows)
        {
            TensorPrimitives.Subtract(row, means, row);
            TensorPrimitives.Multiply(row, scales, row);
        }

        var model = new LogisticModel(
            Arrays.Of(linear + (units * (linear + 1)),
                i => i < linear ? 0 : 0.2f * (float)random.NextGaussian()));
        float[] weights = model.Weights, gradient = new float[weights.Length], squares = new float[weights.Length];
        for (int update = 0; update < Updates; update++)
        {
            TensorPrimitives.Multiply(weights, Shrinkage * BatchSize, gradient);
            for (int n = 0; n < BatchSize; n++)
            {
                int pick = random.Next(rows.Length);
                AddGradient(model, rows[pick], examples[pick], gradient);
            }

            // RMSProp, with a rate that falls to zero.
            for (int i = 0; i < weights.Length; i++)
            {
                squares[i] = float.Lerp(squares[i], gradient[i] * gradient[i], Math.Max(0.01f, 1f / (update + 1)));
                weights[i] -= Rate * (1 - (update / (float)Updates)) * gradient[i] / MathF.Sqrt(squares[i] + 1e-8f);
            }
        }

        // The standardizing is folded into the weights.
        for (int at = 0; at < weights.Length; at += at == 0 ? linear : linear + 1)
        {
            Span<float> features = weights.AsSpan(at + 1, count);
            TensorPrimitives.Multiply(features, scales, features);
            weights[at] -= TensorPrimitives.Dot(features, means);
        }

        return model;
    }

    private static void AddGradient(LogisticModel model, float[] row, ConfidenceExample example, float[] gradient)
    {
        int linear = 1 + row.Length;
        void Add(int at, float error)
        {
            gradient[at] += error;
            TensorPrimitives.MultiplyAdd(row, error, gradient.AsSpan(at + 1, row.Length), gradient.AsSpan(at + 1));
        }

        float error = example.Weight * (model.Weigh(row) - (example.IsRight ? 1 : 0));
        Add(0, error);
        for (int unit = linear; unit < gradient.Length; unit += linear + 1)
        {
            float output = MathF.Tanh(LogisticModel.Sum(model.Weights.AsSpan(unit), row));
            gradient[unit + linear] += error * output;
            Add(unit, error * model.Weights[unit + linear] * (1 - (output * output)));
        }
    }
}
