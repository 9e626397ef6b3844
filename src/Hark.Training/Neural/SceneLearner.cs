using System.Numerics.Tensors;
using Hark.Core.Neural;
using Hark.Core.Numerics;

namespace Hark.Training.Neural;

/// <summary>
/// Compares the network's outputs for scenes with the truth, and sums the gradient. One for each thread.
/// </summary>
internal sealed class SceneLearner(FloatNetwork network, StateMap map, StateLearner states, Random random)
{
    public const int MaxSteps = 320;

    // The weight of each loss, beside 1 for a step's phone. The mask's counts for each band of each frame.
    private const float MaskWeight = 0.12f, SpeechWeight = 0.3f, StateWeight = 0.6f, OtherPhoneWeight = 0.3f;

    // The phone labels come from a model, so a little of their belief is spread over all phones.
    private const float Doubt = 0.02f;

    private const int StepFrames = NetworkInput.StepFrames;

    private readonly NetworkOutputs _layout = network.Outputs;
    private readonly NetworkInput _input = new(network.Outputs.Bands);
    private readonly Backpropagation _passes = new(network, MaxSteps);
    private readonly float[] _rows = new float[MaxSteps * network.Layers[0].Inputs];
    private long _speechSteps, _rightSteps;

    public float[] Gradient => _passes.Gradient;

    /// <summary>How many frames of each phone have been seen.</summary>
    public long[] Labels { get; } = new long[network.Outputs.Phones];

    /// <summary>The frames of a scene that take this many steps, the network's delay included.</summary>
    public static int FramesFor(int steps) => (steps - FloatNetwork.DelaySteps) * StepFrames;

    /// <summary>The percentage of speech since the last call whose likeliest phone was the labelled one.</summary>
    public double TakeAccuracy()
    {
        double percent = 100.0 * _rightSteps / Math.Max(_speechSteps, 1);
        _speechSteps = _rightSteps = 0;
        return percent;
    }

    public void Learn(Scene scene)
    {
        Span<float> logits = _passes.Forward(Inputs(scene));
        logits[..(FloatNetwork.DelaySteps * _layout.Width)].Clear();
        for (int frame = 0; frame < scene.States.Length; frame += StepFrames)
        {
            ToErrors(
                logits.Slice((FloatNetwork.DelaySteps + (frame / StepFrames)) * _layout.Width, _layout.Width),
                scene,
                frame);
        }

        _passes.Backward();
    }

    private ReadOnlySpan<float> Inputs(Scene scene)
    {
        Span<float> energies = stackalloc float[Simd.Padded(_layout.Bands)];
        int filled = 0;
        _input.Reset();
        for (int frame = 0; frame < scene.States.Length + (FloatNetwork.DelaySteps * StepFrames); frame++)
        {
            scene.Heard.AsSpan(Math.Min(frame, scene.States.Length - 1) * _layout.Bands, _layout.Bands)
                .CopyTo(energies);
            if (_input.Add(energies))
            {
                _input.Row.CopyTo(_rows.AsSpan(filled));
                filled += _input.Row.Length;
            }
        }

        return _rows.AsSpan(0, filled);
    }

    // The derivative of a cross-entropy by its logit is the prediction less the truth.
    private void ToErrors(Span<float> row, Scene scene, int firstFrame)
    {
        Span<float> masks = row[.._layout.Speech(0)], phones = row.Slice(_layout.FirstPhone, _layout.Phones);
        TensorPrimitives.Sigmoid(row[.._layout.FirstPhone], row);
        TensorPrimitives.Subtract(masks, scene.Mask.AsSpan(firstFrame * _layout.Bands, masks.Length), masks);
        TensorPrimitives.Multiply(masks, MaskWeight, masks);

        int likeliest = TensorPrimitives.IndexOfMax(phones), label = map.PhoneOf[scene.States[firstFrame]];
        _speechSteps += label != map.SilentPhone ? 1 : 0;
        _rightSteps += label != map.SilentPhone && likeliest == label ? 1 : 0;
        TensorPrimitives.Subtract(phones, phones[likeliest], phones);
        TensorPrimitives.Exp(phones, phones);
        TensorPrimitives.Divide(phones, TensorPrimitives.Sum(phones), phones);
        TensorPrimitives.Subtract(phones, Doubt / phones.Length, phones);
        for (int i = 0; i < StepFrames; i++)
        {
            int phone = map.PhoneOf[scene.States[firstFrame + i]];
            Labels[phone]++;
            phones[phone] -= (1 - Doubt) / StepFrames;
            row[_layout.Speech(i)] = SpeechWeight * (row[_layout.Speech(i)] - (phone == map.SilentPhone ? 0 : 1));
        }

        Span<float> embedding = stackalloc float[StateEmbeddings.EmbeddingSize];
        row[_layout.EmbeddingStart..].CopyTo(embedding);
        row[(_layout.FirstPhone + _layout.Phones)..].Clear();
        LearnEmbedding(embedding, scene.States[firstFrame + random.Next(StepFrames)], row[_layout.EmbeddingStart..]);
    }

    private void LearnEmbedding(ReadOnlySpan<float> embedding, int state, Span<float> errors)
    {
        if (state != map.Silence)
        {
            states.Learn(embedding, map.PhoneOf[state], state, StateWeight, errors);
        }

        // The search also asks about phones that were not spoken.
        int other = map.PhoneOf[random.Next(map.PhoneOf.Length)];
        if (random.Chance(0.25) && other != map.SilentPhone)
        {
            states.Learn(embedding, other, -1, OtherPhoneWeight, errors);
        }
    }
}
