using System.Numerics;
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

        float[] weights =
            Arrays.Of(linear + (units * (linear + 1)), i => i < linear ? 0 : 0.2f * (float)random.NextGaussian());
        float[] gradient = new float[weights.Length], squares = new float[weights.Length];
        var batch = new Batch(count, units);
        for (int update = 0; update < Updates; update++)
        {
            for (int n = 0; n < BatchSize; n++)
            {
                int pick = random.Next(rows.Length);
                batch.Set(n, rows[pick], examples[pick]);
            }

            TensorPrimitives.Multiply(weights, Shrinkage * BatchSize, gradient);
            batch.AddGradient(weights, gradient);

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

        return new LogisticModel(weights);
    }

    // Some examples side by side, so that each lane of a vector works on one. A row holds one value of each.
    private sealed class Batch(int features, int units)
    {
        // The first input is always 1, for the biases.
        private readonly float[][] _inputs = Arrays.Of(1 + features, _ => Arrays.Of(BatchSize, _ => 1f));
        private readonly float[][] _units = Arrays.Of(units, _ => new float[BatchSize]);
        private readonly float[] _truths = new float[BatchSize], _counts = new float[BatchSize];
        private readonly float[] _errors = new float[BatchSize];

        public void Set(int place, float[] row, ConfidenceExample example)
        {
            (_truths[place], _counts[place]) = (example.IsRight ? 1 : 0, example.Weight);
            for (int i = 0; i < row.Length; i++)
            {
                _inputs[1 + i][place] = row[i];
            }
        }

        public void AddGradient(float[] weights, float[] gradient)
        {
            int linear = _inputs.Length;
            int Start(int unit) => linear + (unit * (linear + 1));
            Sum(weights, _errors);
            for (int unit = 0; unit < units; unit++)
            {
                Sum(weights.AsSpan(Start(unit)), _units[unit]);
                foreach (ref Vector<float> sum in Simd.Vectors(_units[unit]))
                {
                    sum = (2 * FastMath.Sigmoid(2 * sum)) - Vector<float>.One;
                }

                TensorPrimitives.MultiplyAdd(_units[unit], weights[Start(unit) + linear], _errors, _errors);
            }

            Span<Vector<float>> errors = Simd.Vectors(_errors);
            for (int i = 0; i < errors.Length; i++)
            {
                errors[i] = (FastMath.Sigmoid(errors[i]) - Simd.Vectors(_truths)[i]) * Simd.Vectors(_counts)[i];
            }

            AddSlopes(_errors, gradient);
            for (int unit = 0; unit < units; unit++)
            {
                gradient[Start(unit) + linear] += Dot(_errors, _units[unit]);
                Span<Vector<float>> outputs = Simd.Vectors(_units[unit]);
                float weight = weights[Start(unit) + linear];
                for (int i = 0; i < outputs.Length; i++)
                {
                    outputs[i] = errors[i] * weight * (Vector<float>.One - (outputs[i] * outputs[i]));
                }

                AddSlopes(_units[unit], gradient.AsSpan(Start(unit)));
            }
        }

        // The library's sum depends on where the arrays lie in memory, and a seed would then not fix the result.
        private static float Dot(float[] one, float[] other)
        {
            Span<Vector<float>> a = Simd.Vectors(one), b = Simd.Vectors(other);
            Vector<float> sums = default;
            for (int i = 0; i < a.Length; i++)
            {
                sums += a[i] * b[i];
            }

            return Vector.Sum(sums);
        }

        private void Sum(ReadOnlySpan<float> weights, float[] sums)
        {
            Array.Clear(sums);
            for (int i = 0; i < _inputs.Length; i++)
            {
                TensorPrimitives.MultiplyAdd(_inputs[i], weights[i], sums, sums);
            }
        }

        private void AddSlopes(float[] errors, Span<float> gradient)
        {
            for (int i = 0; i < _inputs.Length; i++)
            {
                gradient[i] += Dot(errors, _inputs[i]);
            }
        }
    }
}
