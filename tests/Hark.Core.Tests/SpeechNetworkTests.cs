using System.Numerics.Tensors;
using Hark.Core.Confidence;
using Hark.Core.Neural;
using Hark.Core.Numerics;
using Hark.Core.Storage;
using Hark.Training.Calibration;
using Hark.Training.Neural;

namespace Hark.Core.Tests;

public class SpeechNetworkTests
{
    private const int Steps = 32;

    private readonly Random _random = new(1);
    private readonly FloatNetwork _network = new(new NetworkOutputs(Bands: 25, Phones: 42), new Random(2));

    [Fact]
    public void The_integer_network_streams_what_the_trained_one_computes()
    {
        float[] inputs = Gaussians(Steps * NetworkInput.Width(25));
        var quantized = new SpeechNetwork(new SectionReader(_network.Quantize(), "test", SpeechNetwork.Tag), 25, 42);

        float[] plain = Stream(new NetworkRunner(quantized, vectorized: false), inputs);

        Assert.Equal(plain, Stream(new NetworkRunner(quantized), inputs));
        Assert.Equal(
            new Backpropagation(_network, Steps).Forward(inputs).ToArray(), plain, (a, b) => Math.Abs(a - b) < 0.05);
    }

    [Fact]
    public void The_gradient_predicts_the_effect_of_a_small_change_in_each_layer()
    {
        float[] inputs = Gaussians(Steps * NetworkInput.Width(25)), slopes = Gaussians(Steps * _network.Outputs.Width);
        var passes = new Backpropagation(_network, Steps);
        slopes.CopyTo(passes.Forward(inputs));
        passes.Backward();
        foreach (LayerShape layer in _network.Layers)
        {
            float[] direction = passes.Gradient[layer.Offset..layer.End];
            float length = TensorPrimitives.Norm(direction), step = 1e-3f / length;
            float before = TensorPrimitives.Dot(passes.Forward(inputs), slopes);
            float[] kept = [.. _network.Values];
            TensorPrimitives.MultiplyAdd(
                direction, step, kept.AsSpan(layer.Offset..layer.End), _network.Values.AsSpan(layer.Offset));

            Assert.Equal(
                1, (TensorPrimitives.Dot(passes.Forward(inputs), slopes) - before) / (step * length * length), 0.02);
            kept.CopyTo(_network.Values, 0);
        }
    }

    [Fact]
    public void Calibration_recovers_the_probabilities_that_made_the_verdicts()
    {
        static double Truth(ConfidenceFeatures e) => 1 / (1 + Math.Exp((0.4 * e[0]) - 4 + (2 * e[3] * e[3])));
        ConfidenceExample[] verdicts = Arrays.Of(20000, _ =>
        {
            ConfidenceFeatures features = default;
            (features[0], features[3]) = (_random.Between(0, 15), _random.Between(-1, 1));
            return new ConfidenceExample(features, _random.Chance(Truth(features)));
        });

        LogisticModel model = LogisticModelFitter.Fit(verdicts, units: 4, _random);

        Assert.InRange(
            verdicts.Average(verdict => Math.Abs(model.Weigh([.. verdict.Features]) - Truth(verdict.Features))),
            0,
            0.02);
    }

    private float[] Gaussians(int count) => Arrays.Of(count, _ => (float)_random.NextGaussian());

    private float[] Stream(NetworkRunner runner, float[] inputs) =>
    [
        .. inputs.Chunk(DenseLayer.BatchSteps * NetworkInput.Width(25)).SelectMany(batch =>
        {
            float[] outputs = new float[DenseLayer.BatchSteps * _network.Outputs.Width];
            runner.Run(batch, outputs);
            return outputs;
        }),
    ];
}
