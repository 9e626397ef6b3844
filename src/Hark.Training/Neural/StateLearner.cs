using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Hark.Core.Neural;

namespace Hark.Training.Neural;

/// <summary>
/// The loss that teaches the embeddings of frames and states: a softmax over the tied states of one phone, on top of
/// their priors. Its total is drawn toward 1, so that the recognizer need not compute it. One for each thread.
/// </summary>
internal sealed class StateLearner(StateMap map, FloatStateEmbeddings embeddings)
{
    private const float TotalWeight = 0.3f, LeastError = 5e-4f;

    private readonly float[] _shares = new float[map.StatesOf.Max(states => states.Length)];

    /// <summary>
    /// The loss's derivatives by <see cref="FloatStateEmbeddings.Values"/>, summed since it was last cleared.
    /// </summary>
    public float[] Gradient { get; } = new float[embeddings.Values.Length];

    /// <summary>Adds to the embedding's errors.</summary>
    /// <param name="embedding">A step's.</param>
    /// <param name="phone">Whose states to compare.</param>
    /// <param name="label">The right one; or -1 when another phone was spoken, and only the total is known.</param>
    /// <param name="weight">Multiplies the loss.</param>
    /// <param name="errors">The derivatives by the embedding.</param>
    public void Learn(ReadOnlySpan<float> embedding, int phone, int label, float weight, Span<float> errors)
    {
        int[] states = map.StatesOf[phone];
        Span<float> shares = _shares.AsSpan(0, states.Length);
        Row heard = Rows(embedding)[0];
        ReadOnlySpan<Row> values = Rows(embeddings.Values);
        for (int i = 0; i < states.Length; i++)
        {
            shares[i] = embeddings.LogPriors[states[i]] + heard.Dot(values[states[i]]);
        }

        float greatest = TensorPrimitives.Max<float>(shares);
        TensorPrimitives.Subtract(shares, greatest, shares);
        TensorPrimitives.Exp(shares, shares);
        float total = TensorPrimitives.Sum<float>(shares);
        float pull = (label < 0 ? 0 : 1) + (TotalWeight * Math.Clamp(greatest + MathF.Log(total), -3, 3));
        Span<Row> gradient = MemoryMarshal.Cast<float, Row>(Gradient.AsSpan());
        Row sum = Rows(errors)[0];
        for (int i = 0; i < states.Length; i++)
        {
            float error = weight * ((shares[i] * pull / total) - (states[i] == label ? 1 : 0));
            if (Math.Abs(error) > LeastError)
            {
                sum = sum.Plus(values[states[i]], error);
                gradient[states[i]] = gradient[states[i]].Plus(heard, error);
            }
        }

        MemoryMarshal.Cast<float, Row>(errors)[0] = sum;
    }

    private static ReadOnlySpan<Row> Rows(ReadOnlySpan<float> values) => MemoryMarshal.Cast<float, Row>(values);

    /// <summary>A value for each of the <see cref="StateEmbeddings.EmbeddingSize"/>.</summary>
    private readonly record struct Row(Vector512<float> Low, Vector512<float> High)
    {
        public float Dot(in Row other) => Vector512.Sum((Low * other.Low) + (High * other.High));

        public Row Plus(in Row other, float factor) => new(Low + (other.Low * factor), High + (other.High * factor));
    }
}
