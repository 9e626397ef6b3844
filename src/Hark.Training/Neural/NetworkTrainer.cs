using System.Numerics;
using System.Numerics.Tensors;
using Hark.Core;
using Hark.Core.Neural;

namespace Hark.Training.Neural;

/// <summary>Trains the speech network with AdamW. A seed gives the same network for any number of threads.</summary>
internal static class NetworkTrainer
{
    // An update sums this many parts, each of a long scene and some as short as a single word.
    private const int Parts = 4;
    private const float PeakRate = 3e-3f, WeightDecay = 0.02f, MeanMemory = 0.9f, SquareMemory = 0.99f;
    private const float PriorPower = 0.8f, RarestPhone = 0.05f;

    /// <summary>Trains on about <paramref name="hours"/> of scenes, and gives the section for the model file.</summary>
    public static ReadOnlyMemory<byte> Train(
        AcousticModel model, SoundBank bank, double hours, int seed, Action<string> progress)
    {
        var random = new Random(seed);
        var network = new FloatNetwork(new NetworkOutputs(model.Features.Filters, model.Phones.Names.Length), random);
        byte silence = (byte)model.Phones.Silence;
        SceneLearner[] learners = Many.Of(Parts, _ => new SceneLearner(network, silence));
        SceneMixer[] mixers = Many.Of(
            Parts, _ => new SceneMixer(bank, model.Features, silence, new Random(random.Next())));
        int[] sceneFrames = Array.ConvertAll([SceneLearner.MaxSteps, 56, 24, 24], SceneLearner.FramesFor);
        int updates = (int)Math.Ceiling(hours * 3600 / (Parts * sceneFrames.Sum() * model.Features.FrameSeconds));
        float[] means = new float[network.Values.Length], squares = new float[network.Values.Length];
        for (int update = 1; update <= updates; update++)
        {
            Parallel.For(0, Parts, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, part =>
            {
                Array.Clear(learners[part].Gradient);
                Array.ForEach(sceneFrames, frames => learners[part].Learn(mixers[part].Mix(frames)));
            });
            foreach (SceneLearner learner in learners[1..])
            {
                TensorPrimitives.Add(learners[0].Gradient, learner.Gradient, learners[0].Gradient);
            }

            Step(
                network,
                learners[0].Gradient,
                means,
                squares,
                PeakRate * Math.Min(update / 300f, 1 - ((update - 1f) / updates)));
            if (update * 20L / updates != (update - 1) * 20L / updates)
            {
                progress(
                    $"{update * 100L / updates}% done; "
                    + $"{learners[0].Phones.Right * 100.0 / Math.Max(learners[0].Phones.Seen, 1):0.0}% of phones "
                    + "right");
                learners[0].Phones = default;
            }
        }

        RemovePrior(network, [.. Enumerable.Range(0, network.Outputs.Phones)
            .Select(phone => learners.Sum(learner => learner.Labels[phone]))]);
        PoolFillers(network, model.Phones.Fillers);
        return network.Quantize();
    }

    private static void Step(FloatNetwork network, float[] gradient, float[] means, float[] squares, float rate)
    {
        Span<Vector<float>> values = Simd.Vectors(network.Values), slope = Simd.Vectors(gradient);
        Span<Vector<float>> mean = Simd.Vectors(means), square = Simd.Vectors(squares);
        for (int i = 0; i < values.Length; i++)
        {
            // The tiny terms keep the averages of unused weights out of the slow denormal range.
            mean[i] = (mean[i] * MeanMemory) + (slope[i] * (1 - MeanMemory)) + new Vector<float>(1e-20f);
            square[i] = (square[i] * SquareMemory) + (slope[i] * slope[i] * (1 - SquareMemory))
                + new Vector<float>(1e-10f);
            values[i] -= ((mean[i] / Vector.SquareRoot(square[i])) + (values[i] * WeightDecay)) * rate;
        }

        network.RefreshTransposed();
    }

    // The search wants to know how well a phone fits the sound, not how common it was in training.
    private static void RemovePrior(FloatNetwork network, long[] labels)
    {
        Span<float> biases = network.Values.AsSpan(network.Layers[^1].Biases)[network.Outputs.FirstPhone..];
        for (int phone = 0; phone < labels.Length; phone++)
        {
            biases[phone] -= PriorPower * (float)Math.Log((labels[phone] / labels.Average()) + RarestPhone);
        }
    }

    // Every filler was labelled as silence, so each takes silence's output.
    private static void PoolFillers(FloatNetwork network, ushort[] fillers)
    {
        LayerShape last = network.Layers[^1];
        int first = network.Outputs.FirstPhone;
        for (int row = last.Offset + first; row < last.End; row += last.Outputs)
        {
            Array.ForEach(fillers, filler => network.Values[row + filler] = network.Values[row + fillers[0]]);
        }
    }
}
