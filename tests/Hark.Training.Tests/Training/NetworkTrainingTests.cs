using System.Numerics.Tensors;
using Hark.Core;
using Hark.Core.Neural;
using Hark.Core.Numerics;
using Hark.Core.Storage;
using Hark.Training.Augmentation;
using Hark.Training.Calibration;
using Hark.Training.Corpora;
using Hark.Training.Neural;

namespace Hark.Training.Tests.Training;

public class NetworkTrainingTests
{
    private const int Bands = 40, Phones = 42;

    private readonly Random _random = new(1);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_integer_product_is_within_a_thousandth_of_the_exact_one(bool transposed)
    {
        const int Rows = 32, Depth = 80, Columns = 48;
        float[] a = Gaussians(Rows * Depth), b = Gaussians(Depth * Columns), sums = Arrays.Of(Rows * Columns, _ => 1f);
        double[] expected = Arrays.Of(sums.Length, at => 1 + Enumerable.Range(0, Depth).Sum(k =>
            (double)a[transposed ? (k * Rows) + (at / Columns)
                : (at / Columns * Depth) + k] * b[(k * Columns) + (at % Columns)]));

        (transposed ? new Matrix().SetColumns(a, Rows) : new Matrix().SetRows(a, Depth))
            .MultiplyAdd(new Matrix().SetColumns(b, Columns), sums);

        Assert.All(expected.Zip(sums), pair => Assert.Equal(pair.First, pair.Second, 1e-3 * Math.Sqrt(Depth) * 2));
    }

    [Fact]
    public void The_product_does_not_overflow_when_every_entry_is_the_largest()
    {
        float[] ones = Arrays.Of(16 * 512, _ => 1f), sums = new float[16 * 16];

        new Matrix().SetRows(ones, 512).MultiplyAdd(new Matrix().SetColumns(ones, 16), sums);

        Assert.All(sums, sum => Assert.Equal(512, sum, 0.5));
    }

    [Fact]
    public void The_integer_network_streams_what_the_trained_one_computes_with_the_same_bits_on_every_path()
    {
        FloatNetwork network = NewNetwork();
        Sequence sequence = NewSequence(network, secondScene: Sequence.Steps);
        var quantized = new BlockNetwork(
            new SectionReader(NetworkExport.Quantize(network, network.Values), "test", BlockNetwork.Tag), Bands,
            Phones);
        float[] Stream(bool vectorized)
        {
            var runner = quantized.NewRunner(vectorized);
            int batchInputs = SpeechNetwork.BatchSteps * network.First.Inputs;
            return [.. sequence.Inputs.Chunk(batchInputs).Take(8).SelectMany(batch =>
            {
                float[] outputs = new float[SpeechNetwork.BatchSteps * network.Outputs.Width];
                runner.Run(batch, outputs);
                return outputs;
            })];
        }

        float[] plain = Stream(vectorized: false);

        Assert.Equal(FloatNetwork.DelaySteps, quantized.DelaySteps);
        Assert.Equal(plain, Stream(vectorized: true));
        Range described = (FloatNetwork.DelaySteps * network.Outputs.Width)..plain.Length;
        float[] exact = new Backpropagation(network).Forward(sequence)[described].ToArray();
        Assert.InRange(
            TensorPrimitives.Distance<float>(exact, plain[described]) / TensorPrimitives.Norm(exact), 0, 0.08);
    }

    [Fact]
    public void The_gradient_predicts_the_effect_of_a_small_change_in_each_kind_of_parameter()
    {
        FloatNetwork network = NewNetwork();
        Sequence sequence = NewSequence(network, secondScene: 100);
        float[] slopes = Gaussians(Sequence.Steps * network.Outputs.Width), gradient = new float[network.Values.Length];
        foreach (int step in Enumerable.Range(0, Sequence.Steps).Where(i => sequence.Ages[i] < FloatNetwork.DelaySteps))
        {
            // These outputs describe nothing, and have no loss.
            slopes.AsSpan(step * network.Outputs.Width, network.Outputs.Width).Clear();
        }

        var passes = new Backpropagation(network);
        slopes.CopyTo(passes.Forward(sequence));
        passes.Backward(sequence, gradient);
        FloatBlock early = network.Blocks[0], late = network.Blocks[^3];
        Range[] kinds =
            [network.First.Weights, early.Filter, early.Expand.Biases, late.Filter, late.Project.Weights,
                network.Last.Weights];
        foreach (Range kind in kinds)
        {
            float[] kept = network.Values[kind];
            float length = TensorPrimitives.Norm(gradient.AsSpan(kind));
            double LossAfter(float step)
            {
                TensorPrimitives.MultiplyAdd(gradient.AsSpan(kind), step / length, kept, network.Values.AsSpan(kind));
                Refresh(network);
                return passes.Forward(sequence).ToArray().Zip(slopes, (a, b) => (double)a * b).Sum();
            }

            // A smaller step would be lost in the rounding of the products.
            Assert.Equal(1, (LossAfter(0.06f) - LossAfter(-0.06f)) / (0.12 * length), 0.05);
            kept.CopyTo(network.Values.AsSpan(kind));
        }
    }

    [Theory]
    [InlineData(32, 32)]
    [InlineData(32, 64)]
    public void A_step_of_Muon_goes_about_equally_far_along_weak_and_strong_directions(int rows, int columns)
    {
        float[] gradient = new float[rows * columns], weights = new float[rows * columns];
        for (int i = 0; i < rows; i++)
        {
            gradient[(i * columns) + i] = 1 + (3 * i);
        }

        new Muon(rows, columns).Step(weights, gradient, rate: 1, decay: 0);

        Assert.All(Enumerable.Range(0, rows), i =>
            Assert.InRange(-weights[(i * columns) + i] / (0.2 * Math.Sqrt(columns)), 0.6, 1.25));
    }

    [Theory]
    [InlineData(500)]
    [InlineData(140_000)]
    public void A_room_is_the_direct_convolution(int length)
    {
        float[] sound = Gaussians(length), response = Gaussians(Convolver.Taps), heard = [.. sound];
        var convolver = new Convolver();

        convolver.Apply(convolver.Spectrum(response), heard);

        Assert.All(Arrays.Of(60, i => i < 30 ? _random.Next(length) : length - 1 - (i * 7)), at => Assert.Equal(
            Enumerable.Range(0, Math.Min(at + 1, response.Length))
                .Sum(k => (double)response[k] * sound[at - k]), heard[at], 0.01));
    }

    [Fact]
    public void Talk_is_mixed_in_as_far_below_the_speaker_as_was_asked()
    {
        short[] talk = Arrays.Of(40_000, _ => (short)_random.Next(-9000, 9000));
        float[] scene = Arrays.Of(32_768, i => i < 16_384 ? 0 : 50 * MathF.Sin(i));
        var place = new Ambience { Talkers = 1, TalkBelow = 10 };

        new SceneMixer(new SoundBank(16000, [talk], [], [], [])).Mix(scene, place, _random);

        double alone = TensorPrimitives.SumOfSquares(scene.AsSpan(..16_384));
        Assert.Equal(10, 10 * Math.Log10((TensorPrimitives.SumOfSquares(scene.AsSpan(16_384..)) - alone) / alone), 0.7);
    }

    [Fact]
    public void Remarks_come_and_go_and_only_after_the_speaker_has_begun()
    {
        const int Rate = 16000;
        short[] talk = Arrays.Of(Rate, i => (short)(1000 * MathF.Sin(i)));
        float[] scene = Arrays.Of(12 * Rate, i => i / Rate == 2 ? 50 * MathF.Sin(i) : 0);
        var place = new Ambience { Talkers = 1, TalkBelow = 6, IsTalkFitful = true, Peak = 1 };

        new SceneMixer(new SoundBank(Rate, [talk], [], [], [])).Mix(scene, place, _random);

        // For each tenth of a second, whether it is far above any floor of noise.
        bool[] sounds = [.. scene.Chunk(Rate / 10).Select(part => TensorPrimitives.StdDev<float>(part) > 4000)];
        Assert.DoesNotContain(true, sounds[..20]);
        Assert.InRange(sounds[30..].Count(sound => sound), 15, 85);
    }

    [Fact]
    public void A_run_that_is_resumed_ends_with_the_same_network()
    {
        using var scratch = new Scratch();
        (StateMap map, SceneSources sources) = LabelledSamples();
        float[] Train(string name, params int[] stops)
        {
            NetworkTrainer? trainer = null;
            foreach (int updates in stops)
            {
                // While the rate still rises, it does not depend on the length of the run.
                trainer = new NetworkTrainer(Model.English.Acoustics.Features, map, sources.Speech, seed: 1);
                trainer.Train(sources, sources with { Speech = new([]) }, 0.042 * updates, scratch.PathOf(name), _ =>
                    { });
            }

            return [.. trainer!.Network.Values, .. trainer.Means.Values];
        }

        float[] whole = Train("whole", 2);

        Assert.Equal(whole, Train("resumed", 1, 2));
        Assert.NotEqual(whole, Train("short", 1));
    }

    [Fact]
    public void The_phones_probabilities_sum_to_one_however_far_their_logits_have_drifted_together()
    {
        AcousticModel english = Model.English.Acoustics;
        (StateMap map, SceneSources sources) = LabelledSamples();
        FloatNetwork network = NewNetwork();
        Span<float> biases = network.Values.AsSpan(network.Last.Biases).Slice(network.Outputs.FirstPhone, Phones);
        TensorPrimitives.Subtract(biases, 200, biases);
        var export = new NetworkExport(network, new StateMeans(map, sources.Speech, _random), map, english.Phones);
        var section = new SectionReader(export.Sections(english.Features)[BlockNetwork.Tag], "test", BlockNetwork.Tag);

        Assert.All([english.Network!, new BlockNetwork(section, Bands, Phones)], exported =>
        {
            var extractor = new FeatureExtractor(english.Features, new NetworkDetector(exported));
            extractor.Hear(Array.ConvertAll(sources.Speech.Corpora[0][0].Samples, sample => (float)sample), 16000);
            Assert.NotEqual(0, extractor.Utterance.Count);
            Assert.All(Enumerable.Range(0, extractor.Utterance.Count), frame => Assert.Equal(
                1, extractor.Utterance.PhoneCosts(frame).ToArray().Sum(cost => Math.Exp(-Cost.ToNats(cost))), 0.07));
        });
    }

    [Fact]
    public void Calibration_recovers_the_probabilities_that_made_the_examples()
    {
        static double Truth(float[] x) => 1 / (1 + Math.Exp((0.4 * x[0]) - 4 + (2 * x[1] * x[1])));
        ConfidenceExample[] examples = Arrays.Of(20000, _ =>
        {
            float[] features = [_random.Between(0, 15), _random.Between(-1, 1), 0];
            return new ConfidenceExample(features, _random.Chance(Truth(features)));
        });

        var model = LogisticModelFitter.Fit(examples, units: 4, _random);

        Assert.InRange(
            examples.Average(example => Math.Abs(model.Weigh(example.Features) - Truth(example.Features))), 0, 0.02);
    }

    private static (StateMap Map, SceneSources Sources) LabelledSamples()
    {
        var map = StateMap.Of(Model.English.Acoustics);
        ManifestRow[][] speech = [[.. Manifest.Read(Needs.Repository("samples/home.tsv"))]];
        return (map, SceneSources.Read(
            new(speech, [], []), Labeller.Label(Model.English, map, speech, null, _ => { }), 16000, seed: 1));
    }

    private static void Refresh(FloatNetwork network) =>
        Array.ForEach(network.Layers, layer => network.Refresh(layer, new float[layer.Inputs * layer.Outputs]));

    private static FloatNetwork NewNetwork()
    {
        var network = new FloatNetwork(Bands, Phones, new Random(2));
        Refresh(network);
        return network;
    }

    private Sequence NewSequence(FloatNetwork network, int secondScene)
    {
        var sequence = new Sequence(network.First.Inputs);
        Gaussians(sequence.Inputs.Length).CopyTo(sequence.Inputs, 0);
        Arrays.Of(Sequence.Steps, step => step < secondScene ? step : step - secondScene).CopyTo(sequence.Ages, 0);
        return sequence;
    }

    private float[] Gaussians(int count) => Arrays.Of(count, _ => (float)_random.NextGaussian());
}
